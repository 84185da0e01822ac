import { isTimed, type Setting } from "../experiments/experiment.ts";
import { type PublishedPlanner, paperCredit } from "../experiments/paper.ts";
import { groupBy, meanOf, spreadOf, sumOf } from "../experiments/statistics.ts";
import { fleetOf, type Row, settingsOf } from "../experiments/summary.ts";
import { axisFor, chartOf, colours, element, formatWhole, type Panel, round, text, tooltip } from "./svg.ts";
import { shorten } from "./table-formats.ts";
import { formatFigure } from "./tables.ts";

/** In the order of stacking. They differ in lightness too. */
const fills = {
  planning: colours.vermilion,
  halting: colours.sky,
  moving: colours.blue,
  "halting and moving": colours.grey,
} as const;

type Part = keyof typeof fills;

interface Bar {
  readonly label: string;
  readonly isPublished: boolean;
  /** Empty for a row that failed. */
  readonly parts: readonly (readonly [part: Part, seconds: number])[];
  /** Of the whole bar, over the deployments. */
  readonly deviation?: number | null;
}

const panelWidth = 480;
const plot = { left: 150, width: 270, top: 26 };
const barPitch = 15;
const fleetGap = 9;

/** A panel for each map, with a stacked bar for each fleet and planner and the paper's bars beneath. */
export function missionTimeChart(rows: readonly Row[]): string {
  const isInSeconds = rows.some(({ setting }) => isTimed(setting));
  const hasPaper = !isInSeconds && rows.some(({ setting }) => setting.published);
  const maps = groupBy(settingsOf(rows), (setting) => `${fleetOf(setting)} ${setting.map.name}`);
  const clock = isInSeconds ? "in simulated time" : "with a step taken as one second";
  return chartOf({
    title: "Mission time",
    subtitle: `Mean ± standard deviation in seconds, ${clock}. Each panel has its own scale.`,
    legend: Object.entries(fills)
      .slice(0, hasPaper ? 4 : 3)
      .map(([label, fill]) => ({ label, mark: element("rect", { width: 24, height: 12, fill }) })),
    panels: Array.from(maps.values(), (settings) => panelOf(settings, rows, isInSeconds)),
    panelWidth,
    columns: 2,
    footnote: hasPaper ? `Paper, with the deviation of its steps alone: ${paperCredit}` : undefined,
  });
}

function barsOf(setting: Setting, rows: readonly Row[], isInSeconds: boolean): Bar[] {
  const ours = rows
    .filter((row) => row.setting === setting)
    .map(({ planner, summary, runs }): Bar => {
      const bar = { label: planner.name, isPublished: false };
      if (!summary) return { ...bar, parts: [] };
      const figures = runs.flatMap((run) => run.figures ?? []);
      const total = spreadOf(
        figures.map((run) => run.planningSeconds + (isInSeconds ? run.elapsedSeconds : run.steps)),
      );
      const moving = meanOf(figures.map((run) => (isInSeconds ? run.elapsedSeconds * run.movingShare : run.moves)));
      const planning = summary.planningSeconds.mean;
      return {
        ...bar,
        deviation: total.deviation,
        parts: [
          ["planning", planning],
          ["halting", Math.max(0, total.mean - planning - moving)],
          ["moving", moving],
        ],
      };
    });
  const theirs = (label: string, { planningSeconds, steps }: PublishedPlanner): Bar => ({
    label,
    isPublished: true,
    deviation: steps.deviation,
    parts: [
      ["planning", planningSeconds],
      ["halting and moving", steps.mean],
    ],
  });
  const { published } = setting;
  if (!published || isInSeconds) return ours;
  return [...ours, theirs("paper, on-demand", published.onDemand), theirs("paper, baseline", published.baseline)];
}

function totalOf({ parts }: Bar): number {
  return sumOf(parts.map(([, seconds]) => seconds));
}

function panelOf(settings: readonly Setting[], rows: readonly Row[], isInSeconds: boolean): Panel {
  const fleets = settings.map((setting) => ({ robots: setting.robots, bars: barsOf(setting, rows, isInSeconds) }));
  const axis = axisFor(
    Math.max(...fleets.flatMap(({ bars }) => bars.map((bar) => totalOf(bar) + (bar.deviation ?? 0)))),
  );
  const scale = plot.width / axis.end;
  const marks: string[] = [];
  let y = plot.top;
  for (const { robots, bars } of fleets) {
    marks.push(text(0, y + 10, `${robots}`, { "font-weight": 600 }));
    if (bars.length > 1)
      marks.push(text(0, y + 22, robots === 1 ? "robot" : "robots", { "font-size": 9, fill: colours.muted }));
    marks.push(...bars.flatMap((bar, index) => drawBar(bar, y + index * barPitch, scale)));
    y += bars.length * barPitch + fleetGap;
  }
  const grid = axis.ticks.flatMap(({ value, label }) => {
    const x = plot.left + value * scale;
    return [
      element("line", { x1: x, x2: x, y1: plot.top - 4, y2: y - fleetGap, stroke: colours.grid }),
      text(x, y + 5, label, { "text-anchor": "middle", fill: colours.muted }),
    ];
  });
  const heading = [
    text(0, 12, shorten(settings[0].map.name, 32), { "font-size": 13, "font-weight": 600 }),
    text(plot.left + plot.width + 30, 12, fleetOf(settings[0]), { "text-anchor": "end", fill: colours.muted }),
  ];
  return { height: y + 32, content: [...heading, ...grid, ...marks] };
}

function drawBar(bar: Bar, y: number, scale: number): string[] {
  const fill = bar.isPublished ? colours.muted : undefined;
  const marks = [text(plot.left - 6, y + 10, shorten(bar.label, 17), { "text-anchor": "end", fill })];
  let x = plot.left;
  for (const [part, seconds] of bar.parts) {
    const box = { x, y, width: seconds * scale, height: barPitch - 3, fill: fills[part] };
    marks.push(element("rect", box, tooltip(`${bar.label}, ${part}: ${formatFigure(seconds)} s`)));
    x += box.width;
  }
  const reach = (bar.deviation ?? 0) * scale;
  if (reach > 0) {
    const [left, right] = [round(Math.max(plot.left, x - reach)), round(x + reach)];
    const whisker = `M${left} ${y + 3}v6m0 -3H${right}m0 -3v6`;
    marks.push(
      element("path", { d: whisker, fill: "none", stroke: colours.ink }, tooltip(`± ${formatFigure(reach / scale)} s`)),
    );
  }
  return [...marks, text(x + reach + 5, y + 10, bar.parts.length > 0 ? formatWhole(totalOf(bar)) : "failed", { fill })];
}
