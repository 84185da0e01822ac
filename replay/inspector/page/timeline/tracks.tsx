import type { ComponentChildren, JSX } from "preact";
import { useMemo } from "preact/hooks";
import { activityAt } from "../../model/motion.ts";
import type { Horizon } from "../../model/recording.ts";
import { formatCount, formatMs } from "../../model/wording.ts";
import { useCanvas } from "../canvas.ts";
import type { SceneProps } from "../scene.ts";
import { Icon } from "../widgets.tsx";
import type { Span } from "./axis.ts";
import { drawLanes, drawPlot, drawRuler, type Series, type Strip } from "./draw-tracks.ts";

export interface TrackProps extends SceneProps {
  readonly span: Span;
  readonly gestures: JSX.DOMAttributes<HTMLCanvasElement>;
}

interface Row extends TrackProps {
  readonly kind: "ruler" | "plot" | "lane" | "fleet";
  readonly children: ComponentChildren;
  readonly draw: (strip: Strip) => void;
  /** What `draw` reads besides the recording, the span and the palette. */
  readonly input?: unknown;
  readonly attributes?: JSX.HTMLAttributes<HTMLCanvasElement>;
}

function Track({
  scene: { recording, palette },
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
    [recording.last, span.from, span.to, palette, input],
  );
  return (
    <div class={`track ${kind}`}>
      <div class="label">{children}</div>
      <canvas ref={canvas} {...gestures} {...attributes} />
    </div>
  );
}

export function Ruler(props: TrackProps): JSX.Element {
  const { session, recording, step, horizon } = props.scene;
  const slider = {
    role: "slider",
    tabIndex: 0,
    "aria-label": "Step",
    "aria-valuemin": 0,
    "aria-valuemax": recording.steps,
    "aria-valuenow": Math.floor(step),
    "aria-valuetext": `horizon ${horizon.number}, step ${Math.floor(step)}`,
  } as const;
  const { findings } = session;
  return (
    <Track {...props} kind="ruler" attributes={slider} input={findings} draw={(strip) => drawRuler(strip, findings)}>
      Horizon
    </Track>
  );
}

export function Plots(props: TrackProps): JSX.Element {
  const { recording, horizon, palette } = props.scene;
  const level = (colour: string, read: Series["read"]): Series => ({
    read,
    colour,
    isLevel: true,
    isFilled: true,
  });
  const covered = ({ gathered }: Horizon): number => gathered.view.counts.covered;
  const plots = [
    { name: "Coverage", format: formatCount, series: { ...level(palette.accent, covered), isLevel: false } },
    { name: "Active robots", format: formatCount, series: level(palette.good, ({ plan, active }) => plan && active) },
    { name: "Planning time", format: formatMs, series: level(palette.reserved, ({ planningMs }) => planningMs) },
  ];
  const maxima = useMemo(
    () =>
      plots.map(({ series }) => recording.horizons.reduce((most, each) => Math.max(most, series.read(each) ?? 0), 0)),
    [recording.last],
  );
  return (
    <>
      {plots.map(({ name, format, series }, at) => {
        const value = series.read(horizon);
        return (
          <Track {...props} key={name} kind="plot" draw={(strip) => drawPlot(strip, series, maxima[at])}>
            {name}
            <b>{value === undefined ? "–" : format(value)}</b>
            <small>{maxima[at] > 0 && `max ${format(maxima[at])}`}</small>
          </Track>
        );
      })}
    </>
  );
}

/** How many lanes are open at once. A larger fleet has pages, which follow the selected robot. */
const lanesPerPage = 16;

export function Lanes(props: TrackProps): JSX.Element {
  const { recording, horizon, offset, robot, choices, controls } = props.scene;
  const { robots } = recording.settings;
  const isOpen = choices.expandsLanes;
  const first = Math.floor((robot ?? 0) / lanesPerPage) * lanesPerPage;
  const page = Array.from({ length: Math.min(lanesPerPage, robots - first) }, (_, at) => first + at);
  const turn = (pages: number): void =>
    controls.select(Math.max(0, Math.min(first + pages * lanesPerPage, robots - 1)));
  return (
    <>
      <Track {...props} kind="fleet" draw={(strip) => drawLanes(strip, { first: 0, count: robots })}>
        <button
          type="button"
          aria-expanded={isOpen}
          title="A lane for each robot"
          onClick={() => controls.set({ expandsLanes: !isOpen })}
        >
          Fleet lanes <Icon name={isOpen ? "down" : "on"} />
        </button>
        {isOpen && robots > lanesPerPage && (
          <span>
            <button type="button" aria-label="Earlier robots" onClick={() => turn(-1)}>
              <Icon name="up" />
            </button>
            <button type="button" aria-label="Later robots" onClick={() => turn(1)}>
              <Icon name="down" />
            </button>
          </span>
        )}
      </Track>
      {(isOpen ? page : robot === undefined ? [] : [robot]).map((id) => (
        <Track {...props} key={id} kind="lane" draw={(strip) => drawLanes(strip, { first: id, count: 1 })}>
          <button type="button" aria-pressed={id === robot} onClick={() => controls.select(id, true)}>
            Robot {id}
          </button>
          <span>{activityAt(recording, horizon, id, Math.floor(offset))}</span>
        </Track>
      ))}
    </>
  );
}
