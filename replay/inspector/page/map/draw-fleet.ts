import type { Point } from "../../../../src/frame.ts";
import type { Cell } from "../../../../src/grid.ts";
import { robotColour } from "../../../export/palette.ts";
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
  readonly fleetSize: number;
  /** Each robot and its path have a colour of their own, in place of that of its activity. */
  readonly isColoured?: boolean;
}

const labelledFromPx = 6;
/** A fleet of up to this many is drawn large enough for its numbers at any zoom. */
const alwaysLabelled = 64;

/** The centre of a cell on the canvas. */
export function onCanvas({ x, y, scale }: Camera, cell: Point): [x: number, y: number] {
  return [x + (cell.x + 0.5) * scale, y + (cell.y + 0.5) * scale];
}

/** Robots grow beyond their cell rather than get too small to see. */
export function robotRadius({ scale }: Camera, fleetSize: number): number {
  return Math.max(scale * 0.4, fleetSize <= alwaysLabelled ? (fleetSize > 10 ? 8 : 7) : Math.min(2 + scale * 0.42, 7));
}

export interface DrawnPath {
  readonly robot: number;
  readonly poses: readonly Point[];
}

/** The paths that robots were sent are solid, and where they mean to go later is dashed. */
export function drawPaths(
  surface: Surface,
  placements: readonly Placement[],
  later: readonly DrawnPath[],
  isSelected: boolean,
): void {
  const { context, camera, palette, isColoured } = surface;
  const width = Math.max(1, Math.min(camera.scale / 9, 3)) + (isSelected ? 1.2 : 0);
  const stroke = ({ robot, poses }: DrawnPath): void => {
    if (isColoured && !isSelected) context.strokeStyle = robotColour(robot);
    strokeThrough(context, camera, poses);
  };
  context.save();
  context.strokeStyle = isSelected ? palette.ink : palette.path;
  context.lineWidth = width;
  context.lineJoin = "round";
  for (const placement of placements) stroke({ robot: placement.robot, poses: [placement, ...placement.ahead] });
  // Dashes too short to see would only cost time.
  if (camera.scale >= 6 || isSelected) context.setLineDash([width * 2, width * 1.8]);
  else context.globalAlpha = 0.45;
  later.forEach(stroke);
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
  const radius = robotRadius(camera, surface.fleetSize);
  context.lineWidth = Math.max(1, radius / 6);
  context.lineJoin = "round";
  context.textAlign = "center";
  context.textBaseline = "middle";
  const digits = String(surface.fleetSize - 1).length;
  const isLabelled = radius >= labelledFromPx + 2 * Math.max(0, digits - 2);
  if (isLabelled) context.font = canvasFont(Math.round(radius * (digits > 2 ? 2.5 / digits : 1.12)), 700);
  for (const placement of placements) {
    const [x, y] = onCanvas(camera, placement);
    if (x < -radius || y < -radius || x > size.width + radius || y > size.height + radius) continue;
    const { activity, angle, robot } = placement;
    const isHollow = activity === "waiting";
    const isMoving = activity === "covering" || activity === "revisiting" || activity === "turning";
    const own = surface.isColoured && activity !== "lost" ? robotColour(robot) : undefined;
    const colour =
      own ??
      palette[isMoving || isHollow || activity === "absent" ? "moving" : activity === "charging" ? "good" : activity];
    context.beginPath();
    if (hasHeadings) {
      context.arc(x, y, radius, Math.PI / 4 - angle, (7 * Math.PI) / 4 - angle);
      context.lineTo(x + Math.cos(angle) * radius * 1.5, y - Math.sin(angle) * radius * 1.5);
      context.closePath();
    } else {
      context.arc(x, y, radius, 0, 2 * Math.PI);
    }
    context.fillStyle = isHollow ? palette.surface : colour;
    context.fill();
    context.strokeStyle = isHollow ? colour : own ? "#ffffff" : palette.surface;
    if (activity === "lost") {
      for (const side of [-0.5, 0.5]) {
        context.moveTo(x - radius / 2, y - radius * side);
        context.lineTo(x + radius / 2, y + radius * side);
      }
    }
    context.stroke();
    context.fillStyle = context.strokeStyle;
    if (isLabelled && activity !== "lost") context.fillText(String(robot), x, y + radius * 0.06);
  }
}

/** A halo around the robot, and a frame around its goal. */
export function drawSelection(surface: Surface, placement: Placement, goal: Cell | null): void {
  const { context, camera, palette } = surface;
  context.beginPath();
  context.arc(...onCanvas(camera, placement), robotRadius(camera, surface.fleetSize) * 1.5 + 3, 0, 2 * Math.PI);
  context.fillStyle = `${palette.ink}22`;
  context.fill();
  context.strokeStyle = palette.ink;
  context.lineWidth = 1.5;
  context.stroke();
  if (goal) frameCell(surface, { x: goal[0], y: goal[1] }, palette.ink);
}

export function frameCell({ context, camera }: Surface, cell: Point, colour: string): void {
  const [x, y] = onCanvas(camera, cell);
  const side = Math.max(camera.scale, 6);
  context.strokeStyle = colour;
  context.lineWidth = 2;
  context.strokeRect(x - side / 2, y - side / 2, side, side);
}
