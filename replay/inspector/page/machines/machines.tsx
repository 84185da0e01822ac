import { h, type JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { TracedTransition } from "../../../machine-trace.ts";
import { isWithin } from "../../../statecharts/chart.ts";
import { drawChart, type Highlight, type Shape } from "../../../statecharts/drawing.ts";
import type { Layout } from "../../../statecharts/layout.ts";
import type { MachineName } from "../../../statecharts/machines.ts";
import { lastTransition } from "../../model/beats.ts";
import { useCamera } from "../camera.ts";
import { useSize } from "../canvas.ts";
import type { TraceProps } from "../scene.ts";
import { IconButton } from "../widgets.tsx";

type Layouts = Record<MachineName, Layout>;

/** The two statecharts, lit as they stand at the beat on show. */
export function Machines({ scene, trace, beat }: TraceProps): JSX.Element {
  const { robot, session } = scene;
  const [layouts, setLayouts] = useState<Layouts>();
  useEffect(() => {
    // If this fails the page is disconnected, and it is tried again when the connection is back.
    if (!layouts)
      fetch("charts.json")
        .then((response) => response.json().then(setLayouts))
        .catch(() => {});
  }, [session.connection]);
  if (!layouts) {
    return (
      <section class="machines placeholder">
        <span class="spinner" />
      </section>
    );
  }
  const presence = robot === undefined ? undefined : scene.horizon.gathered.robots[robot].presence;
  const unlit =
    presence === undefined ? "Select a robot to see its state" : presence === "present" ? "" : `It is ${presence}`;
  return (
    <section class="machines" aria-label="Statecharts">
      <ChartView
        title="Coordinator"
        layout={layouts.coordinator}
        initial={trace.coordinator}
        last={lastTransition(trace, beat, false)}
        unlit=""
      />
      <ChartView
        title={`Robot ${robot ?? ""}`}
        layout={layouts.robot}
        initial={trace.robot}
        last={lastTransition(trace, beat, true)}
        unlit={unlit}
      />
    </section>
  );
}

interface ChartViewProps {
  readonly title: string;
  readonly layout: Layout;
  /** The state, until there is a `last` transition. */
  readonly initial: string | undefined;
  readonly last: TracedTransition | undefined;
  /** What to say while no state is lit. */
  readonly unlit: string;
}

function ChartView({ title, layout, initial, last, unlit }: ChartViewProps): JSX.Element {
  const viewport = useRef<HTMLDivElement>(null);
  const framing = {
    content: layout,
    viewport: useSize(viewport),
    margins: [0, 6, 6],
    largestFit: 1.2,
    largestScale: 3,
  } as const;
  const { camera, gestures, zoom, fit } = useCamera(framing);
  const state = last?.to ?? initial;
  const transition = last && definitionOf(layout, last);
  const shapes = useMemo(() => drawChart(layout, { state, transition }).map(mount), [state, transition]);
  return (
    <figure class="chart" data-machine={layout.chart.id} style={{ "--width": layout.width, "--height": layout.height }}>
      <figcaption class="toolbar">
        <strong>{title}</strong>
        {state ? <code class="current">{state}</code> : <span class="note">{unlit}</span>}
        <span class="spacer note">{last && `from ${last.from}`}</span>
        <IconButton icon="plus" label="Zoom in" onClick={() => zoom(1.5)} />
        <IconButton icon="fit" label="Fit the chart" onClick={fit} />
      </figcaption>
      <div class="viewport" ref={viewport}>
        <svg role="img" aria-label={`The statechart of the ${layout.chart.id}`} {...gestures}>
          <g transform={`translate(${camera.x} ${camera.y}) scale(${camera.scale})`}>{shapes}</g>
        </svg>
      </div>
    </figure>
  );
}

function definitionOf({ chart }: Layout, { definition, to }: TracedTransition): Highlight["transition"] {
  const source = definition.source.slice(chart.id.length + 1);
  return chart.transitions.find(
    (each) =>
      each.source === source &&
      each.guard === definition.guard &&
      each.target !== undefined &&
      isWithin(to, each.target),
  );
}

function mount({ tag, attributes, content }: Shape): JSX.Element {
  return h(tag, attributes, typeof content === "string" ? content : content.map(mount));
}
