import { type ComponentChildren, h, type JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { TracedTransition } from "../../../machine-trace.ts";
import { isWithin } from "../../../statecharts/chart.ts";
import { drawChart, type Highlight, type Shape } from "../../../statecharts/drawing.ts";
import type { Layout } from "../../../statecharts/layout.ts";
import type { MachineName } from "../../../statecharts/machines.ts";
import { lastTransition } from "../../model/beats.ts";
import { useCamera } from "../camera.ts";
import { useSize } from "../canvas.ts";
import { isWide, stageOf } from "../controls.ts";
import type { TraceProps } from "../scene.ts";
import { Choice, IconButton } from "../widgets.tsx";

type Layouts = Record<MachineName, Layout>;

/** The statecharts, lit as they stand at the beat on show. */
export function Machines({ scene, trace, beat }: TraceProps): JSX.Element {
  const { robot, session } = scene;
  const [layouts, setLayouts] = useState<Layouts>();
  const [chosen, setChosen] = useState<MachineName>();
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
  const titles = { coordinator: "Coordinator", robot: `Robot ${robot ?? ""}` };
  // One at a time, unless there is room to read both.
  const showsBoth = stageOf(scene.controls) === "machines" && isWide();
  const one = chosen ?? (robot === undefined ? "coordinator" : "robot");
  return (
    <section class="machines" aria-label="Statecharts">
      {(showsBoth ? (["coordinator", "robot"] as const) : [one]).map((name) => (
        <ChartView
          key={name}
          layout={layouts[name]}
          initial={trace[name]}
          last={lastTransition(trace, beat, name === "robot")}
          unlit={
            name === "coordinator" || presence === "present" ? "" : presence ? `It is ${presence}` : "Select a robot"
          }
        >
          {showsBoth ? (
            <strong>{titles[name]}</strong>
          ) : (
            <Choice label="Machine" look="segments" options={titles} chosen={name} onChoose={setChosen} />
          )}
        </ChartView>
      ))}
    </section>
  );
}

interface ChartViewProps {
  /** The title. */
  readonly children: ComponentChildren;
  readonly layout: Layout;
  /** The state, until there is a `last` transition. */
  readonly initial: string | undefined;
  readonly last: TracedTransition | undefined;
  /** What to say while no state is lit. */
  readonly unlit: string;
}

/** A chart that would be smaller than this is shown in part, around its current state. */
const legibleScale = 0.75;

function ChartView({ children, layout, initial, last, unlit }: ChartViewProps): JSX.Element {
  const viewport = useRef<HTMLDivElement>(null);
  const state = last?.to ?? initial;
  const lit = layout.states.find(({ id }) => id === state?.split(".")[0]);
  const { camera, gestures, zoom, fit } = useCamera({
    content: layout,
    viewport: useSize(viewport),
    margins: [0, 6, 6],
    largestFit: 1.2,
    largestScale: 3,
    focus: lit && { x: lit.x + lit.width / 2, y: lit.y + lit.height / 2, scale: legibleScale },
  });
  const transition = last && definitionOf(layout, last);
  const shapes = useMemo(() => drawChart(layout, { state, transition }).map(mount), [state, transition]);
  return (
    <figure class="chart" data-machine={layout.chart.id} style={{ "--width": layout.width }}>
      <figcaption class="toolbar">
        {children}
        {state ? <code class="current">{state}</code> : <span class="note">{unlit}</span>}
        <span class="spacer" />
        <IconButton icon="minus" label="Zoom the chart out" onClick={() => zoom(1 / 1.5)} />
        <IconButton icon="plus" label="Zoom the chart in" onClick={() => zoom(1.5)} />
        <IconButton icon="fit" label="Reset the chart" onClick={fit} />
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
