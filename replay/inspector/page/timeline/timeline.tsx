import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { pointOf, wheelFactor } from "../camera.ts";
import type { SceneProps } from "../scene.ts";
import { type Span, shareOf, spanWithin, stepAt } from "./axis.ts";
import { Lanes, Plots, Ruler, type TrackProps } from "./tracks.tsx";
import { Transport } from "./transport.tsx";

/** The transport, and tracks that share one axis of steps and one playhead. */
export function Timeline({ scene }: SceneProps): JSX.Element {
  const { recording, controls, step, choices } = scene;
  const [zoomed, setZoomed] = useState<Span>();
  const length = zoomed ? zoomed.to - zoomed.from : recording.steps;
  // A playhead that leaves a zoomed timeline turns its page.
  const pages = zoomed && (step < zoomed.from || step > zoomed.to) ? Math.floor((step - zoomed.from) / length) : 0;
  const span = spanWithin(recording.steps, (zoomed?.from ?? 0) + pages * length, length);

  const shareAt = (event: MouseEvent): number => pointOf(event).x / (event.currentTarget as Element).clientWidth;
  const scrub = (event: PointerEvent): void =>
    controls.goToStep(stepAt(span, Math.max(0, Math.min(shareAt(event), 1))));
  const gestures: TrackProps["gestures"] = {
    onPointerDown(event): void {
      if (event.button !== 0) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      scrub(event);
    },
    onPointerMove: (event) => event.currentTarget.hasPointerCapture(event.pointerId) && scrub(event),
    onWheel(event): void {
      event.preventDefault();
      const newLength = Math.max(8, length / wheelFactor(event));
      const from = step - shareOf(span, step) * newLength;
      setZoomed(newLength < recording.steps ? spanWithin(recording.steps, from, newLength) : undefined);
    },
    onDblClick: () => setZoomed(undefined),
  };
  const track = { scene, span, gestures };
  return (
    <section class="timeline" aria-label="Timeline">
      <Transport scene={scene} />
      <div class="tracks">
        <Ruler {...track} />
        {!choices.expandsLanes && <Plots {...track} />}
        <Lanes {...track} />
        <div class="playhead-lane">
          <div class="playhead" style={{ transform: `translateX(${100 * shareOf(span, step)}%)` }} />
        </div>
      </div>
    </section>
  );
}
