import type { Cell, Pose } from "../../../../src/grid.ts";
import type { BatteryStatus } from "../../../../src/mission/batteries.ts";
import type { Placement } from "../../model/fleet.ts";
import { onCanvas, robotRadius, type Surface, strokeThrough } from "./draw-fleet.ts";

const lowCharge = 0.2;

/** A frame around each dock, wide enough to show around a robot, and the selected robot's way back. */
export function drawDocks(surface: Surface, docks: readonly Cell[], wayBack: readonly Pose[]): void {
  const { context, camera, palette, fleetSize } = surface;
  const side = Math.max(camera.scale, 2 * robotRadius(camera, fleetSize) + 2);
  context.save();
  context.strokeStyle = palette.good;
  context.fillStyle = `${palette.good}40`;
  context.lineWidth = 2;
  for (const [x, y] of docks) {
    const [left, top] = onCanvas(camera, { x, y }).map((centre) => centre - side / 2);
    context.fillRect(left, top, side, side);
    context.strokeRect(left, top, side, side);
  }
  context.setLineDash([4, 3]);
  strokeThrough(context, camera, wayBack);
  context.restore();
}

/** A bar over each robot, as full as its battery. */
export function drawCharges(
  surface: Surface,
  placements: readonly Placement[],
  batteries: readonly BatteryStatus[],
): void {
  const { context, camera, palette, fleetSize } = surface;
  const radius = robotRadius(camera, fleetSize);
  const charges = new Map(batteries.map(({ robot, charge }) => [robot, charge]));
  for (const placement of placements) {
    const charge = charges.get(placement.robot);
    if (charge === undefined) continue;
    const [x, y] = onCanvas(camera, placement);
    const [left, top] = [x - radius, y - radius - 7];
    context.fillStyle = charge < lowCharge ? palette.danger : palette.ink;
    context.fillRect(left - 1, top - 1, 2 * radius + 2, 6);
    context.fillStyle = palette.surface;
    context.fillRect(left, top, 2 * radius, 4);
    context.fillStyle = charge < lowCharge ? palette.danger : palette.good;
    context.fillRect(left, top, 2 * radius * charge, 4);
  }
}
