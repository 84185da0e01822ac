import { type ComponentChildren, h, type JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { TracedTransition } from "../../../machine-trace.ts";
import { isWithin } from "../../../statecharts/chart.ts";
import { drawChart, type Highlight, type Shape } from "../../../statecharts/drawing.ts";
import type { MachineName } from "../../../statecharts/machines.ts";
import type { Layout } from "../../../statecharts/placed.ts";
import { robotIn } from "../../model/horizon.ts";
import { lastTransition } from "../../model/sequence.ts";
import { useCamera } from "../camera.ts";
import { useSize } from "../canvas.ts";
import { isWide, stageOf } from "../controls.ts";
import type { SequenceProps } from "../scene.ts";
import { Choice, IconButton } from "../widgets.tsx";

type Layouts = Record<MachineName, readonly Layout[]>;

/** The statecharts, lit as they stand at the beat on show. */
export function Machines({ scene, sequence, beat }: SequenceProps): JSX.Element {
  const { robot, session } = scene;
  const [layouts, setLayouts] = useState<Layouts>();
  const [chosen, setChosen] = useState<MachineName>();
  useEffect(() => {
    // If this fails the page is disconnected, and it is tried again when the connection is back.
    const embedded = document.getElementById("charts")?.textContent;
    if (embedded) setLayouts(JSON.parse(embedded));
    else if (!layouts)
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
  const presence = robot === undefined ? undefined : robotIn(scene.gathered, robot).presence;
  const titles = { coordinator: "Coordinator", robot: `Robot ${robot ?? ""}` };
  // One at a time, unless there is room to read both.
  const showsBoth = stageOf(scene.controls) === "machines" && isWide();
  const one = chosen ?? (robot === undefined ? "coordinator" : "robot");
  return (
    <section class="machines" aria-label="Statecharts">
      {(showsBoth ? (["coordinator", "robot"] as const) : [one]).map((name) => (
        <ChartView
          key={name}
          layouts={layouts[name]}
          initial={sequence[name]}
          last={lastTransition(sequence, beat, name === "robot")}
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
  /** The one that fits larger is shown. */
  readonly layouts: readonly Layout[];
  /** The state, until there is a `last` transition. */
  readonly initial: string | undefined;
  readonly last: TracedTransition | undefined;
  /** What to say while no state is lit. */
  readonly unlit: string;
}

function ChartView({ children, layouts, initial, last, unlit }: ChartViewProps): JSX.Element {
  const viewport = useRef<HTMLDivElement>(null);
  const state = last?.to ?? initial;
  const size = useSize(viewport);
  const scaleOf = ({ width, height }: Layout): number => Math.min(size.width / width, size.height / height, 1);
  const [layout] = layouts.toSorted((first, second) => scaleOf(second) - scaleOf(first));
  const { camera, gestures, zoom, fit } = useCamera({
    content: layout,
    viewport: size,
    margins: [0, 6, 6],
    largestFit: 1.2,
    largestScale: 3,
  });
  const transition = last && definitionOf(layout, last);
  const shapes = useMemo(() => drawChart(layout, { state, transition }).map(mount), [layout, state, transition]);
  return (
    <figure class="chart" data-machine={layout.chart.id} style={{ "--width": layouts[0].width }}>
      <figcaption class="toolbar">
        {children}
        {state ? <code class="current">{state}</code> : <span class="note">{unlit}</span>}
        <span class="zoom">
          {" "}
          <IconButton icon="minus" label="Zoom the chart out" onClick={() => zoom(1 / 1.5)} />
          <IconButton icon="plus" label="Zoom the chart in" onClick={() => zoom(1.5)} />
          <IconButton icon="fit" label="Reset the chart" onClick={fit} />
        </span>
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
