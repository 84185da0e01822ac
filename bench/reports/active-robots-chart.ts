import type { Row } from "../experiments/summary.ts";
import { lineChart } from "./line-chart.ts";

/** The robots that move in each horizon of the first deployment. */
export function activeRobotsChart(rows: readonly Row[]): string {
  return lineChart(rows, {
    title: "Active robots by horizon",
    subtitle: `The robots that move in each horizon, with seed ${rows[0].runs[0].seed}. Horizons differ in length.`,
    xLabel: "horizon",
    levelsOf: ({ robots }) =>
      Array.from(new Set([0, Math.floor(robots / 2), robots]), (level) => [level / robots, `${level}`]),
    seriesOf: ({ setting, runs: [{ activeRobots, figures }] }) => ({
      line: activeRobots.map((robots, at) => [
        ((at + 1) * (figures?.horizons ?? 0)) / activeRobots.length,
        robots / setting.robots,
      ]),
    }),
  });
}
