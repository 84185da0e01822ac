import type { ComponentChildren, JSX } from "preact";
import { formatTime } from "../../model/wording.ts";
import { useCanvas } from "../canvas.ts";
import type { SceneProps } from "../scene.ts";
import type { Span } from "./axis.ts";
import { drawRuler, type Strip } from "./draw-tracks.ts";

export interface TrackProps extends SceneProps {
  readonly span: Span;
  readonly gestures: JSX.DOMAttributes<HTMLCanvasElement>;
}

interface Row extends TrackProps {
  readonly kind: "ruler" | "plot" | "lane" | "fleet" | "fleet half";
  readonly children: ComponentChildren;
  readonly draw: (strip: Strip) => void;
  /** What `draw` reads besides the recording, the span and the palette. */
  readonly input?: unknown;
  readonly attributes?: JSX.HTMLAttributes<HTMLCanvasElement>;
}

export function Track({
  scene: { recording, palette, sides },
  span,
  gestures,
  kind,
  children,
  draw,
  input,
  attributes,
}: Row): JSX.Element {
  const canvas = useCanvas(
    (context, size) => draw({ ...size, context, recording, span, palette }),
    [recording, ...sides.map((side) => side.recording.last), span.from, span.to, palette, input],
  );
  return (
    <div class={`track ${kind}`}>
      <div class="label">{children}</div>
      <canvas ref={canvas} {...gestures} {...attributes} />
    </div>
  );
}

export const unitNames = { steps: "Step", seconds: "Time" } as const;

export function Ruler(props: TrackProps): JSX.Element {
  const { session, recording, controls, horizon, sides } = props.scene;
  const { unit } = recording;
  const countsHorizons = unit === "steps" && sides.length === 1;
  const slider = {
    role: "slider",
    tabIndex: 0,
    "aria-label": unitNames[unit],
    "aria-valuemin": 0,
    "aria-valuemax": controls.duration,
    "aria-valuenow": Math.floor(controls.time),
    "aria-valuetext": `horizon ${horizon.number}, ${unitNames[unit].toLowerCase()} ${formatTime(controls.time, unit)}`,
  } as const;
  const { findings } = session;
  return (
    <Track
      {...props}
      kind="ruler"
      attributes={slider}
      input={findings}
      draw={(strip) => drawRuler(strip, findings, countsHorizons)}
    >
      {countsHorizons ? "Horizon" : unitNames[unit]}
    </Track>
  );
}
