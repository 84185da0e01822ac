import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { pointOf, wheelFactor } from "../camera.ts";
import { stageOf } from "../controls.ts";
import type { SceneProps } from "../scene.ts";
import { leastSpan, type Span, shareOf, spanWithin, timeAt } from "./axis.ts";
import { Lanes } from "./lanes.tsx";
import { Plots } from "./plots.tsx";
import { Ruler, type TrackProps } from "./track.tsx";
import { Transport } from "./transport.tsx";

/** The transport, and tracks that share one axis of time and one playhead. */
export function Timeline({ scene }: SceneProps): JSX.Element {
  const { recording, controls, choices } = scene;
  const { time, duration } = controls;
  const [zoomed, setZoomed] = useState<Span>();
  const length = zoomed ? zoomed.to - zoomed.from : duration;
  // A playhead that leaves a zoomed timeline turns its page.
  const pages = zoomed && (time < zoomed.from || time > zoomed.to) ? Math.floor((time - zoomed.from) / length) : 0;
  const span = spanWithin(duration, (zoomed?.from ?? 0) + pages * length, length);

  const shareAt = (event: MouseEvent): number => pointOf(event).x / (event.currentTarget as Element).clientWidth;
  const scrub = (event: PointerEvent): void =>
    controls.goToTime(timeAt(span, Math.max(0, Math.min(shareAt(event), 1))));
  const gestures: TrackProps["gestures"] = {
    onPointerDown(event): void {
      if (event.button !== 0) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      scrub(event);
    },
    onPointerMove: (event) => event.currentTarget.hasPointerCapture(event.pointerId) && scrub(event),
    onWheel(event): void {
      event.preventDefault();
      const newLength = Math.max(leastSpan[recording.unit], length / wheelFactor(event));
      const from = time - shareOf(span, time) * newLength;
      setZoomed(newLength < duration ? spanWithin(duration, from, newLength) : undefined);
    },
    onDblClick: () => setZoomed(undefined),
  };
  // A low window has no room for both the plots and a statechart.
  const isCramped = innerHeight < 800 && stageOf(controls) !== "map";
  const track = { scene, span, gestures };
  return (
    <section class="timeline" aria-label="Timeline">
      <Transport scene={scene} />
      <div class="tracks">
        <Ruler {...track} />
        {!choices.expandsLanes && !isCramped && <Plots {...track} />}
        <Lanes {...track} />
        <div class="playhead-lane">
          <div class="playhead" style={{ transform: `translateX(${100 * shareOf(span, time)}%)` }} />
        </div>
      </div>
    </section>
  );
}
