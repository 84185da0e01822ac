import type { Setting } from "../experiments/experiment.ts";
import { fleetOf, plannersOf, type Row, settingsOf } from "../experiments/summary.ts";
import { axisFor, chartOf, colours, element, type Panel, round, text, tooltip } from "./svg.ts";
import { shorten } from "./table-formats.ts";

const strokes = [colours.blue, colours.orange, colours.green, colours.purple, colours.vermilion, colours.sky];
/** So that colour is not all that tells the lines apart. */
const dashes = [undefined, "5 2", "1.5 2", "8 2 2 2", "10 4"];

const panelWidth = 320;
const plot = { left: 36, width: 256, top: 38, height: 100 };

/** `y` is a share of the panel's height. */
export type Point = readonly [x: number, y: number];

export interface LineChart {
  readonly title: string;
  readonly subtitle: string;
  readonly xLabel: string;
  /** The marks of the vertical axis. */
  levelsOf(setting: Setting): readonly (readonly [y: number, label: string])[];
  /** A row's line, and the outline of a band behind it. */
  seriesOf(row: Row): { readonly line: readonly Point[]; readonly band?: readonly Point[] };
}

/** A panel for each setting, with a line for each planner. */
export function lineChart(rows: readonly Row[], chart: LineChart): string {
  const planners = plannersOf(rows);
  const settings = settingsOf(rows);
  const fleets = new Set(settings.map(({ robots }) => robots)).size;
  return chartOf({
    title: chart.title,
    subtitle: chart.subtitle,
    legend: planners.map((planner, index) => ({
      label: shorten(planner, 32),
      mark: element("path", { d: "M0 6H24", ...lineStyle(index), "stroke-width": 2 }),
    })),
    panels: settings.map((setting) => panelOf(chart, setting, rows, planners)),
    panelWidth,
    // A line of panels for each map, where they fit.
    columns: fleets === 2 || fleets === 4 ? fleets : 3,
  });
}

function lineStyle(index: number): Record<string, string | number | undefined> {
  const [stroke, dash] = [strokes[index % strokes.length], dashes[index % dashes.length]];
  return { fill: "none", stroke, "stroke-dasharray": dash, "stroke-width": 1.5, "stroke-linejoin": "round" };
}

function panelOf(chart: LineChart, setting: Setting, rows: readonly Row[], planners: readonly string[]): Panel {
  const series = rows
    .filter((row) => row.setting === setting)
    .map((row) => ({
      name: row.planner.name,
      style: lineStyle(planners.indexOf(row.planner.name)),
      ...chart.seriesOf(row),
    }));
  const across = axisFor(Math.max(0, ...series.flatMap(({ line, band = [] }) => [...line, ...band].map(([x]) => x))));
  const bottom = plot.top + plot.height;
  const xOf = (x: number): number => round(plot.left + (x / across.end) * plot.width);
  const yOf = (y: number): number => round(bottom - y * plot.height);
  const listed = (points: readonly Point[]): string => points.map(([x, y]) => `${xOf(x)},${yOf(y)}`).join(" ");
  const levels = chart
    .levelsOf(setting)
    .flatMap(([y, label]) => [
      element("path", { d: `M${plot.left} ${yOf(y)}h${plot.width}`, stroke: y ? colours.grid : colours.grey }),
      text(plot.left - 6, yOf(y) + 4, label, { "text-anchor": "end", fill: colours.muted }),
    ]);
  const ticks = across.ticks.flatMap(({ value, label }) => [
    element("path", { d: `M${xOf(value)} ${bottom}v4`, stroke: colours.grey }),
    text(xOf(value), bottom + 16, label, { "text-anchor": "middle", fill: colours.muted }),
  ]);
  const bands = series.flatMap(({ band, style }) =>
    band?.length ? [element("polygon", { points: listed(band), fill: style.stroke, opacity: 0.2 })] : [],
  );
  const lines = series.map(({ name, line, style }) =>
    element("polyline", { points: listed(line), ...style }, tooltip(name)),
  );
  const content = [
    text(0, 12, shorten(setting.map.name, 32), { "font-size": 13, "font-weight": 600 }),
    text(0, 26, `${setting.robots} × ${fleetOf(setting)}`, { fill: colours.muted }),
    text(plot.left + plot.width / 2, bottom + 29, chart.xLabel, {
      "text-anchor": "middle",
      "font-size": 10,
      fill: colours.muted,
    }),
  ];
  return { height: bottom + 44, content: [...content, ...levels, ...ticks, ...bands, ...lines] };
}
