import type { Setting } from "../experiments/experiment.ts";
import { fleetOf, plannersOf, type Row, settingsOf } from "../experiments/summary.ts";
import { axisFor, chartOf, colours, element, type Panel, round, text, tooltip } from "./svg.ts";
import { shorten } from "./table-formats.ts";

const strokes = [colours.blue, colours.orange, colours.green, colours.purple, colours.vermilion, colours.sky];
/** So that colour is not all that tells the lines apart. */
const dashes = [undefined, "5 2", "1.5 2", "8 2 2 2", "10 4"];

const panelWidth = 320;
const plot = { left: 36, width: 256, top: 38, height: 100 };

/** A panel for each setting, with a line for each planner in the first deployment. */
export function activeRobotsChart(rows: readonly Row[]): string {
  const planners = plannersOf(rows);
  const settings = settingsOf(rows);
  const fleets = new Set(settings.map(({ robots }) => robots)).size;
  return chartOf({
    title: "Active robots by horizon",
    subtitle: `The robots that move in each horizon, with seed ${rows[0].runs[0].seed}. Horizons differ in length.`,
    legend: planners.map((planner, index) => ({
      label: shorten(planner, 32),
      mark: element("path", { d: "M0 6H24", ...lineStyle(index), "stroke-width": 2 }),
    })),
    panels: settings.map((setting) => panelOf(setting, rows, planners)),
    panelWidth,
    // A line of panels for each map, where they fit.
    columns: fleets === 2 || fleets === 4 ? fleets : 3,
  });
}

function lineStyle(index: number): Record<string, string | number | undefined> {
  const [stroke, dash] = [strokes[index % strokes.length], dashes[index % dashes.length]];
  return { fill: "none", stroke, "stroke-dasharray": dash, "stroke-width": 1.5, "stroke-linejoin": "round" };
}

function panelOf(setting: Setting, rows: readonly Row[], planners: readonly string[]): Panel {
  const series = rows
    .filter((row) => row.setting === setting)
    .map(({ planner, runs: [run] }) => ({
      name: planner.name,
      active: run.activeRobots,
      horizons: run.figures?.horizons ?? 0,
    }));
  const across = axisFor(Math.max(...series.map(({ horizons }) => horizons)));
  const bottom = plot.top + plot.height;
  const xOf = (horizon: number): number => round(plot.left + (horizon / across.end) * plot.width);
  const yOf = (robots: number): number => round(bottom - (robots / setting.robots) * plot.height);
  const levels = [...new Set([0, Math.floor(setting.robots / 2), setting.robots])].flatMap((robots) => [
    element("path", { d: `M${plot.left} ${yOf(robots)}h${plot.width}`, stroke: robots ? colours.grid : colours.grey }),
    text(plot.left - 6, yOf(robots) + 4, `${robots}`, { "text-anchor": "end", fill: colours.muted }),
  ]);
  const ticks = across.ticks.flatMap(({ value, label }) => [
    element("path", { d: `M${xOf(value)} ${bottom}v4`, stroke: colours.grey }),
    text(xOf(value), bottom + 16, label, { "text-anchor": "middle", fill: colours.muted }),
  ]);
  const lines = series.map(({ name, active, horizons }) => {
    const points = active.map((robots, at) => `${xOf(((at + 1) * horizons) / active.length)},${yOf(robots)}`);
    return element("polyline", { points: points.join(" "), ...lineStyle(planners.indexOf(name)) }, tooltip(name));
  });
  const content = [
    text(0, 12, shorten(setting.map.name, 32), { "font-size": 13, "font-weight": 600 }),
    text(0, 26, `${setting.robots} × ${fleetOf(setting)}`, { fill: colours.muted }),
    text(plot.left + plot.width / 2, bottom + 29, "horizon", {
      "text-anchor": "middle",
      "font-size": 10,
      fill: colours.muted,
    }),
  ];
  return { height: bottom + 44, content: [...content, ...levels, ...ticks, ...lines] };
}
