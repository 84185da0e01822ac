export type { BenchProgress } from "./experiments/listener.ts";
export type { BenchOptions } from "./options.ts";
export type { BenchReport } from "./reports/data-report.ts";
export { type BenchResult, runBench } from "./run-bench.ts";
