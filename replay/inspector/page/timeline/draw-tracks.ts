import type { Finding } from "../../feed-messages.ts";
import { type Activity, activities, activityAt } from "../../model/motion.ts";
import type { Horizon, Recording } from "../../model/recording.ts";
import { canvasFont, rasterOf, type Size } from "../canvas.ts";
import { type Palette, pixelOf } from "../theme.ts";
import { roundInterval, type Span, shareOf, stepAt } from "./axis.ts";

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

/** Horizon numbers, and a mark for each finding. */
export function drawRuler(strip: Strip, findings: readonly Finding[]): void {
  const { context, width, height, span, palette, recording } = strip;
  const horizons = horizonsIn(strip);
  const interval = roundInterval((horizons.length * 64) / width);
  let freeFrom = 0;
  context.font = canvasFont(10.5);
  for (const { number, firstStep } of horizons) {
    const x = Math.round(shareOf(span, firstStep) * width);
    const isLabelled = (number % interval === 0 || number === 1) && x >= freeFrom && x < width - 28;
    context.fillStyle = isLabelled ? palette.muted : palette.line;
    if (isLabelled || width / horizons.length > 3) context.fillRect(x, height - (isLabelled ? 13 : 4), 1, height);
    if (!isLabelled) continue;
    context.fillText(String(number), x + 4, height - 6);
    freeFrom = x + 36;
  }
  for (const { kind, horizon, offset = 0 } of findings) {
    const x = shareOf(span, recording.stepOf({ horizon, offset })) * width;
    context.fillStyle = kind === "violation" || kind === "divergence" ? palette.danger : palette.stopped;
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
  const { context, width, height, span } = strip;
  const points = horizonsIn(strip).flatMap((horizon): [number, number][] => {
    const value = series.read(horizon);
    if (value === undefined) return [];
    const y = height - 1 - (height - 5) * (value / (maximum || 1));
    const steps = series.isLevel ? [horizon.firstStep, horizon.firstStep + horizon.length] : [horizon.firstStep];
    return steps.map((step) => [shareOf(span, step) * width, y]);
  });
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
  const [firstStep, lastStep] = [Math.floor(span.from), Math.min(Math.ceil(span.to), recording.steps)];
  const [columns, rows] = [Math.min(lastStep - firstStep, width), Math.min(robots.count, height)];
  if (columns <= 0) return;
  const colours = Object.fromEntries(activities.map((activity) => [activity, pixelOf(palette[laneColours[activity]])]));
  const raster = rasterOf({ width: columns, height: rows }, (pixels) => {
    for (let column = 0; column < columns; column++) {
      const step = Math.floor(stepAt({ from: firstStep, to: lastStep }, (column + 0.5) / columns));
      const position = recording.positionAt(step);
      const horizon = recording.horizon(position.horizon);
      for (let row = 0; row < rows; row++) {
        const robot = robots.first + Math.floor((row * robots.count) / rows);
        pixels[row * columns + column] = colours[activityAt(recording, horizon, robot, position.offset)];
      }
    }
  });
  const [left, right] = [firstStep, lastStep].map((step) => shareOf(span, step) * width);
  context.imageSmoothingEnabled = false;
  context.drawImage(raster, left, 0, right - left, height);
  if (height / rows < 2.5) return;
  for (let row = 1; row <= rows; row++) context.clearRect(0, Math.round((row * height) / rows) - 1, width, 1);
}

/** Moving is the rule, so it falls back and lets the exceptions stand out. */
export const laneColours: Readonly<Record<Activity, keyof Palette>> = {
  moving: "lane",
  waiting: "goal",
  idle: "line",
  stopped: "danger",
  lost: "ink",
  absent: "surface",
};
