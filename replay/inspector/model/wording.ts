import type { TimeUnit } from "./timekeeper.ts";

const wholeNumbers = new Intl.NumberFormat("en-US");

export function formatCount(value: number): string {
  return wholeNumbers.format(value);
}

export function formatMs(ms: number): string {
  return ms >= 1000 ? `${(ms / 1000).toFixed(1)} s` : `${ms.toFixed(ms < 10 ? 1 : 0)} ms`;
}

/** Never rounds up to 100%, which would say that nothing is left. */
export function formatShare(part: number, whole: number): string {
  return `${whole === 0 ? 0 : Math.floor((100 * part) / whole)}%`;
}

export function formatPercent(part: number, whole: number): string {
  const percent = whole === 0 ? 0 : (100 * part) / whole;
  return percent > 0 && percent < 0.5 ? "<1%" : `${Math.round(percent)}%`;
}

export function shortened(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

/** A point of the timeline: a whole step, or minutes and seconds. */
export function formatTime(time: number, unit: TimeUnit): string {
  if (unit === "steps") return formatCount(Math.floor(time));
  const tenths = Math.floor(time * 10 + 1e-6);
  return `${Math.floor(tenths / 600)}:${((tenths % 600) / 10).toFixed(1).padStart(4, "0")}`;
}

export function formatDuration(time: number, unit: TimeUnit): string {
  if (unit === "seconds") return `${time < 100 ? time.toFixed(1) : formatCount(Math.round(time))} s`;
  return `${formatCount(time)} ${time === 1 ? "step" : "steps"}`;
}
