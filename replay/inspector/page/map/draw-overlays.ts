import type { Cell } from "../../../../src/grid.ts";
import type { Placement } from "../../model/fleet.ts";
import { runsBetween } from "../operator/area-gestures.ts";
import { type DrawnPath, onCanvas, robotRadius, type Surface, strokeThrough } from "./draw-fleet.ts";

/** An arrow from each waiting robot to the one that it waits for. It arches, as the two are often side by side. */
export function drawWaits({ context, camera, palette, fleetSize }: Surface, placements: readonly Placement[]): void {
  const radius = robotRadius(camera, fleetSize);
  const waiting = placements.filter(({ waitsFor }) => waitsFor !== undefined);
  const byRobot = new Map(waiting.length > 0 ? placements.map((each) => [each.robot, each]) : []);
  context.strokeStyle = palette.stopped;
  context.lineWidth = Math.max(1.5, radius / 5);
  context.beginPath();
  for (const placement of waiting) {
    const other = byRobot.get(placement.waitsFor as number);
    if (!other) continue;
    const [from, to] = [onCanvas(camera, placement), onCanvas(camera, other)];
    const aside = Math.atan2(to[1] - from[1], to[0] - from[0]) - Math.PI / 2;
    const off = ([x, y]: readonly number[], distance: number, turn = 0): [number, number] => [
      x + distance * Math.cos(aside + turn),
      y + distance * Math.sin(aside + turn),
    ];
    const tip = off(to, radius);
    context.moveTo(...off(from, radius));
    context.bezierCurveTo(...off(from, 2.4 * radius), ...off(to, 2.4 * radius), ...tip);
    context.moveTo(...off(tip, 0.7 * radius, -1));
    context.lineTo(...tip);
    context.lineTo(...off(tip, 0.7 * radius, 0.4));
  }
  context.stroke();
}

/** The paths of a refused plan, each with a cross where it would have ended. */
export function drawRefused({ context, camera, palette }: Surface, paths: readonly DrawnPath[]): void {
  const reach = Math.max(3, camera.scale * 0.22);
  context.save();
  context.strokeStyle = palette.danger;
  context.lineWidth = Math.max(2, Math.min(camera.scale / 7, 4));
  for (const { poses } of paths) {
    context.setLineDash([context.lineWidth * 1.5, context.lineWidth]);
    strokeThrough(context, camera, poses);
    const [x, y] = onCanvas(camera, poses[poses.length - 1]);
    context.setLineDash([]);
    context.beginPath();
    for (const side of [-reach, reach]) {
      context.moveTo(x - reach, y - side);
      context.lineTo(x + reach, y + side);
    }
    context.stroke();
  }
  context.restore();
}

/** The cells that an operator is marking. */
export function drawArea({ context, camera: { x, y, scale }, palette }: Surface, corners: readonly [Cell, Cell]): void {
  const runs = runsBetween(corners);
  const [left, top, width] = runs[0];
  const box = [x + left * scale, y + top * scale, width * scale, runs.length * scale] as const;
  context.fillStyle = `${palette.danger}40`;
  context.fillRect(...box);
  context.strokeStyle = palette.danger;
  context.lineWidth = 2;
  context.strokeRect(...box);
}
