import { isTimed } from "../experiments/experiment.ts";
import { coverageShares } from "../experiments/result.ts";
import { coverageOf, type Row } from "../experiments/summary.ts";
import { lineChart, type Point } from "./line-chart.ts";

/** The share of the reachable cells that is covered as a mission goes on. */
export function coverageChart(rows: readonly Row[]): string {
  const unit = rows.some(({ setting }) => isTimed(setting)) ? "seconds" : "steps";
  return lineChart(rows, {
    title: "Coverage",
    subtitle: "When each share of the reachable cells was covered: the mean, in a band of one standard deviation.",
    xLabel: unit === "steps" ? "steps" : "simulated seconds",
    levelsOf: () => [0, 0.5, 1].map((share) => [share, `${100 * share}%`]),
    seriesOf: (row) => {
      const curve = coverageOf(row, unit);
      const shifted = (deviations: number): Point[] =>
        curve.map(({ mean, deviation }, at) => [Math.max(0, mean + deviations * (deviation ?? 0)), coverageShares[at]]);
      return { line: shifted(0), band: [...shifted(-1), ...shifted(1).reverse()] };
    },
  });
}
