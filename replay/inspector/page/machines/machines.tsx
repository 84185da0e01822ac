import { type ComponentChildren, h, type JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { phaseInLog } from "../../../../machines/roster.ts";
import type { TracedTransition } from "../../../machine-trace.ts";
import { type Chart, isWithin } from "../../../statecharts/chart.ts";
import { drawChart, type Highlight, type Shape } from "../../../statecharts/drawing.ts";
import type { MachineName } from "../../../statecharts/machines.ts";
import type { Layout } from "../../../statecharts/placed.ts";
import { robotIn } from "../../model/horizon.ts";
import { lastPhase, lastTransition, type Sequence } from "../../model/sequence.ts";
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
  const phase = robot === undefined ? undefined : phaseInLog(robotIn(scene.gathered, robot));
  const ofRobot = { robot: `Robot ${robot ?? ""}`, membership: "Membership" };
  const titles = { coordinator: "Coordinator", ...ofRobot };
  // One at a time, unless there is room for the coordinator beside either chart of a robot.
  const showsBoth = stageOf(scene.controls) === "machines" && isWide();
  const one = chosen ?? (robot === undefined ? "coordinator" : "robot");
  const shown = showsBoth && one === "coordinator" ? "robot" : one;
  const propsOf = (name: MachineName): Omit<ChartViewProps, "children"> => ({
    layouts: layouts[name],
    highlight: highlightOf(layouts[name][0].chart, sequence, beat),
    unlit: name === "coordinator" || phase === "ready" ? "" : phase ? `It is ${phase}` : "Select a robot",
  });
  return (
    <section class="machines" aria-label="Statecharts">
      {showsBoth && (
        <ChartView {...propsOf("coordinator")}>
          <strong>{titles.coordinator}</strong>
        </ChartView>
      )}
      <ChartView key={shown} {...propsOf(shown)}>
        <Choice
          label="Machine"
          look="segments"
          options={showsBoth ? ofRobot : titles}
          chosen={shown}
          onChoose={setChosen}
        />
      </ChartView>
    </section>
  );
}

interface ChartViewProps {
  /** The title. */
  readonly children: ComponentChildren;
  /** The one that fits larger is shown. */
  readonly layouts: readonly Layout[];
  readonly highlight: Highlight;
  /** What to say while no state is lit. */
  readonly unlit: string;
}

function ChartView({ children, layouts, highlight: { state, transition }, unlit }: ChartViewProps): JSX.Element {
  const viewport = useRef<HTMLDivElement>(null);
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
  const shapes = useMemo(() => drawChart(layout, { state, transition }).map(mount), [layout, state, transition]);
  return (
    <figure class="chart" data-machine={layout.chart.id} style={{ "--width": layouts[0].width }}>
      <figcaption class="toolbar">
        {children}
        {state ? <code class="current">{state}</code> : <span class="note">{unlit}</span>}
        <span class="zoom">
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

function highlightOf(chart: Chart, sequence: Sequence, beat: number): Highlight {
  const name = chart.id as MachineName;
  if (name === "membership") {
    const { from, phase = sequence.membership } = lastPhase(sequence, beat) ?? {};
    return {
      state: phase,
      transition: chart.transitions.find(({ source, target }) => source === from && target === phase),
    };
  }
  const last = lastTransition(sequence, beat, name === "robot");
  return { state: last?.to ?? sequence[name], transition: last && definitionOf(chart, last) };
}

function definitionOf(chart: Chart, { definition, to }: TracedTransition): Highlight["transition"] {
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
