import type { Point } from "../../../../src/frame.ts";
import type { Placement } from "../../model/fleet.ts";
import type { Camera } from "../camera.ts";
import { canvasFont, type Size } from "../canvas.ts";
import type { Palette } from "../theme.ts";

/** A canvas with what it takes to draw cells on it. */
export interface Surface {
  readonly context: CanvasRenderingContext2D;
  readonly camera: Camera;
  readonly size: Size;
  readonly palette: Palette;
}

const labelledFromPx = 6;

/** The centre of a cell on the canvas. */
export function onCanvas({ x, y, scale }: Camera, cell: Point): [x: number, y: number] {
  return [x + (cell.x + 0.5) * scale, y + (cell.y + 0.5) * scale];
}

/** Robots grow beyond their cell rather than get too small to see. */
export function robotRadius({ scale }: Camera): number {
  return Math.max(scale * 0.4, Math.min(2 + scale * 0.42, 7));
}

/** Solid for the rest of this horizon, dashed for the remaining path. */
export function drawPaths(
  { context, camera, palette }: Surface,
  placements: readonly Placement[],
  { offset, length }: { readonly offset: number; readonly length: number },
  isSelected: boolean,
): void {
  const width = Math.max(1, Math.min(camera.scale / 9, 3)) + (isSelected ? 1.2 : 0);
  context.save();
  context.strokeStyle = isSelected ? palette.ink : palette.path;
  context.lineWidth = width;
  context.lineJoin = "round";
  for (const placement of placements) {
    const { poses, taken } = placement.route;
    strokeThrough(context, camera, [placement, ...poses.slice(Math.min(Math.floor(offset), taken) + 1, length + 1)]);
  }
  // Dashes too short to see would only cost time.
  if (camera.scale >= 6 || isSelected) context.setLineDash([width * 2, width * 1.8]);
  else context.globalAlpha = 0.45;
  for (const { route } of placements) strokeThrough(context, camera, route.poses.slice(length));
  context.restore();
}

export function strokeThrough(context: CanvasRenderingContext2D, camera: Camera, points: readonly Point[]): void {
  if (points.length < 2) return;
  context.beginPath();
  points.forEach((point, at) => {
    const [before, after] = [points[at - 1], points[at + 1]];
    const isOnStraight = before && after && before.x + after.x === 2 * point.x && before.y + after.y === 2 * point.y;
    if (!isOnStraight) context.lineTo(...onCanvas(camera, point));
  });
  context.stroke();
}

/** A disc, with a nose for a robot that has a heading. A waiting robot is hollow, and a lost one is crossed out. */
export function drawRobots(surface: Surface, placements: readonly Placement[], hasHeadings: boolean): void {
  const { context, camera, size, palette } = surface;
  const radius = robotRadius(camera);
  context.lineWidth = Math.max(1, radius / 6);
  context.lineJoin = "round";
  context.textAlign = "center";
  context.textBaseline = "middle";
  const digits = String(placements.at(-1)?.route.robot).length;
  const isLabelled = radius >= labelledFromPx + 2 * Math.max(0, digits - 2);
  if (isLabelled) context.font = canvasFont(Math.round(radius * (digits > 2 ? 2.7 / digits : 1.2)), 700);
  for (const placement of placements) {
    const [x, y] = onCanvas(camera, placement);
    if (x < -radius || y < -radius || x > size.width + radius || y > size.height + radius) continue;
    const { activity, angle, route } = placement;
    const isHollow = activity === "waiting" || activity === "absent";
    context.beginPath();
    if (hasHeadings) {
      context.arc(x, y, radius, Math.PI / 4 - angle, (7 * Math.PI) / 4 - angle);
      context.lineTo(x + Math.cos(angle) * radius * 1.5, y - Math.sin(angle) * radius * 1.5);
      context.closePath();
    } else {
      context.arc(x, y, radius, 0, 2 * Math.PI);
    }
    context.fillStyle = isHollow ? palette.surface : palette[activity];
    context.fill();
    context.strokeStyle = isHollow ? palette.moving : palette.surface;
    if (activity === "lost") {
      for (const side of [-0.5, 0.5]) {
        context.moveTo(x - radius / 2, y - radius * side);
        context.lineTo(x + radius / 2, y + radius * side);
      }
    }
    context.stroke();
    context.fillStyle = context.strokeStyle;
    if (isLabelled && activity !== "lost") context.fillText(String(route.robot), x, y + radius * 0.06);
  }
}

/** A halo around the robot, and a frame around its goal. */
export function drawSelection(surface: Surface, placement: Placement): void {
  const { context, camera, palette } = surface;
  context.beginPath();
  context.arc(...onCanvas(camera, placement), robotRadius(camera) * 1.5 + 3, 0, 2 * Math.PI);
  context.fillStyle = `${palette.ink}22`;
  context.fill();
  context.strokeStyle = palette.ink;
  context.lineWidth = 1.5;
  context.stroke();
  const { goal } = placement.route;
  if (goal) frameCell(surface, { x: goal[0], y: goal[1] }, palette.ink);
}

export function frameCell({ context, camera }: Surface, cell: Point, colour: string): void {
  const [x, y] = onCanvas(camera, cell);
  const side = Math.max(camera.scale, 6);
  context.strokeStyle = colour;
  context.lineWidth = 2;
  context.strokeRect(x - side / 2, y - side / 2, side, side);
}
