import type { BenchProgress } from "../../bench/index.ts";
import { note, showProgress } from "./print.ts";

/** Without a terminal to redraw, progress is a line this often. */
const lineIntervalMs = 30_000;

export function benchProgressPrinter(): (progress: BenchProgress) => void {
  const startedMs = performance.now();
  let lastLineMs = startedMs;
  return ({ text, secondsLeft = 0 }) => {
    showProgress(text);
    const nowMs = performance.now();
    const isFirstEstimate = secondsLeft * 1000 > lineIntervalMs && lastLineMs === startedMs;
    if (process.stderr.isTTY || (nowMs - lastLineMs < lineIntervalMs && !isFirstEstimate)) return;
    lastLineMs = nowMs;
    note(text);
  };
}
