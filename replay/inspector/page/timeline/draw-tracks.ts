import type { Horizon } from "../../model/horizon.ts";
import { activities, activityOn } from "../../model/legs.ts";
import type { Recording } from "../../model/recording.ts";
import { formatTime } from "../../model/wording.ts";
import type { Finding } from "../../page-messages.ts";
import { activityColours } from "../activities.ts";
import { canvasFont, rasterOf, type Size } from "../canvas.ts";
import { type Palette, pixelOf } from "../theme.ts";
import { roundInterval, type Span, shareOf, timeAt } from "./axis.ts";

/** A track's canvas, with the part of the mission that it shows. */
export interface Strip extends Size {
  readonly context: CanvasRenderingContext2D;
  readonly recording: Recording;
  readonly span: Span;
  readonly palette: Palette;
}

function horizonsIn({ recording, span }: Strip): Horizon[] {
  return recording.horizons.slice(
    recording.positionAt(span.from).horizon - 1,
    recording.positionAt(span.to).horizon + 1,
  );
}

/** The marks of the ruler, each with its label if it should have one. */
function ticksOf(strip: Strip, countsHorizons: boolean): [time: number, label?: string][] {
  const { span, width, recording } = strip;
  if (countsHorizons) {
    const horizons = horizonsIn(strip);
    const interval = roundInterval(Math.max(1, (horizons.length * 64) / width));
    return horizons.map(({ number, start }) => [
      start,
      number % interval === 0 || number === 1 ? String(number) : undefined,
    ]);
  }
  const least = Math.max(recording.unit === "steps" ? 1 : 0.1, ((span.to - span.from) * 64) / width);
  const interval = least > 20 && recording.unit === "seconds" ? 60 * roundInterval(least / 60) : roundInterval(least);
  const first = Math.ceil(span.from / interval);
  return Array.from({ length: Math.floor(span.to / interval) - first + 1 }, (_, at) => {
    const label = formatTime((first + at) * interval, recording.unit);
    return [(first + at) * interval, interval >= 1 ? label.replace(/\.0$/, "") : label];
  });
}

/** Horizon numbers or times, and a mark for each finding. */
export function drawRuler(strip: Strip, findings: readonly Finding[], countsHorizons: boolean): void {
  const { context, width, height, span, palette, recording } = strip;
  const ticks = ticksOf(strip, countsHorizons);
  let freeFrom = 0;
  context.font = canvasFont(10.5);
  for (const [time, label] of ticks) {
    const x = Math.round(shareOf(span, time) * width);
    const isLabelled = label !== undefined && x >= freeFrom && x < width - 28;
    context.fillStyle = isLabelled ? palette.muted : palette.line;
    if (isLabelled || width / ticks.length > 3) context.fillRect(x, height - (isLabelled ? 13 : 4), 1, height);
    if (!isLabelled) continue;
    context.fillText(label, x + 4, height - 6);
    freeFrom = x + 36;
  }
  for (const { kind, horizon, offset = 0 } of findings) {
    const x = shareOf(span, recording.timeOf({ horizon, offset })) * width;
    const isWrong = kind === "violation" || kind === "divergence";
    context.fillStyle = isWrong ? palette.danger : kind === "command" ? palette.accent : palette.stopped;
    context.beginPath();
    for (const [right, down] of [
      [-5, 0],
      [5, 0],
      [0, 9],
    ])
      context.lineTo(x + right, down);
    context.fill();
  }
}

export interface Series {
  readonly read: (horizon: Horizon) => number | undefined;
  readonly colour: string;
  /** A level holds for its horizon; any other value runs on to the next. */
  readonly isLevel: boolean;
  readonly isFilled: boolean;
}

export function drawPlot(strip: Strip, series: Series, maximum: number): void {
  const { context, width, height, span, recording } = strip;
  const points: [x: number, y: number][] = [];
  for (const horizon of horizonsIn(strip)) {
    const value = series.read(horizon);
    if (value === undefined) continue;
    const y = height - 1 - (height - 5) * (value / (maximum || 1));
    const [from, to] = [0, series.isLevel ? recording.durationOf(horizon) : 0].map((offset) =>
      Math.round(shareOf(span, horizon.start + offset) * width),
    );
    // Of the horizons that share a pixel, the highest stands for all.
    const last = points.at(-1);
    if (last?.[0] === from && from === to) last[1] = Math.min(last[1], y);
    else points.push([from, y], [to, y]);
  }
  if (points.length === 0) return;
  context.beginPath();
  for (const point of points) context.lineTo(...point);
  context.strokeStyle = series.colour;
  context.lineWidth = 1;
  context.stroke();
  if (!series.isFilled) return;
  context.lineTo(points[points.length - 1][0], height);
  context.lineTo(points[0][0], height);
  context.fillStyle = `${series.colour}30`;
  context.fill();
}

/**
 * A lane for each of `robots`, coloured by what the robot does. It takes one sample a pixel, so its cost is bounded
 * by the canvas: a fleet larger than the canvas is high shows every so many robots.
 */
export function drawLanes(strip: Strip, robots: { readonly first: number; readonly count: number }): void {
  const { context, width, height, span, palette, recording } = strip;
  const inSteps = recording.unit === "steps";
  const shown = {
    from: inSteps ? Math.floor(span.from) : span.from,
    to: Math.min(inSteps ? Math.ceil(span.to) : span.to, recording.duration),
  };
  if (shown.to <= shown.from || robots.first >= recording.tracks.legs.length) return;
  const [columns, rows] = [inSteps ? Math.min(shown.to - shown.from, width) : width, Math.min(robots.count, height)];
  const colours = Object.fromEntries(activities.map((each) => [each, pixelOf(palette[activityColours[each]])]));
  const raster = rasterOf({ width: columns, height: rows }, (pixels) => {
    for (let row = 0; row < rows; row++) {
      const robot = robots.first + Math.floor((row * robots.count) / rows);
      for (let column = 0; column < columns; column++) {
        const time = timeAt(shown, (column + 0.5) / columns);
        pixels[row * columns + column] = colours[activityOn(recording.tracks.legAt(robot, time), time)];
      }
    }
  });
  const [left, right] = [shown.from, shown.to].map((time) => shareOf(span, time) * width);
  context.imageSmoothingEnabled = false;
  context.drawImage(raster, left, 0, right - left, height);
  if (height / rows < 4) return;
  for (let row = 1; row <= rows; row++) context.clearRect(0, Math.round((row * height) / rows) - 1, width, 1);
}
