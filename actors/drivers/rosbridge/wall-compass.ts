import type { Point } from "../../../src/frame.ts";
import type { Sweep } from "../vehicle/lane-check.ts";
import { distanceBetween, wrapAngle } from "../vehicle/world-pose.ts";

/** Echoes are cut into stretches of this length, and those that are straight count as pieces of wall. */
const stretch = { metres: 0.3, fewestEchoes: 5, roughnessMetres: 0.015 };
/** A wall that is further off the grid is taken to stand askew itself. */
const furthestRadians = 0.17;
const fewestStretches = 4;

/** The angle from the grid's nearest axis to the walls in a scan, if most of them agree on one. */
export function wallAngle(sweep: Sweep, gridYaw: number): number | undefined {
  const angles: number[] = [];
  let echoes: Point[] = [];
  for (const [index, range] of sweep.ranges.entries()) {
    if (!range || range < sweep.minimum || range >= sweep.maximum) continue;
    const yaw = sweep.from.yaw + index * sweep.step - gridYaw;
    echoes.push({ x: range * Math.cos(yaw), y: range * Math.sin(yaw) });
    if (distanceBetween(echoes[0], echoes[echoes.length - 1]) < stretch.metres) continue;
    const direction = directionOf(echoes);
    if (direction !== undefined) angles.push(wrapAngle(4 * direction) / 4);
    echoes = [];
  }
  const near = angles.filter((angle) => Math.abs(angle) < furthestRadians).sort((first, second) => first - second);
  if (near.length < Math.max(fewestStretches, 0.6 * angles.length)) return undefined;
  return (near[near.length >> 1] + near[(near.length - 1) >> 1]) / 2;
}

/** The line that fits the echoes best, if they lie on one. */
function directionOf(echoes: readonly Point[]): number | undefined {
  const isWhole = echoes.every((echo, at) => at === 0 || distanceBetween(echo, echoes[at - 1]) < stretch.metres / 2);
  if (echoes.length < stretch.fewestEchoes || !isWhole) return undefined;
  const mean = (of: (echo: Point) => number): number => echoes.reduce((sum, echo) => sum + of(echo), 0) / echoes.length;
  const centre = { x: mean(({ x }) => x), y: mean(({ y }) => y) };
  const [xx, yy] = [mean(({ x }) => (x - centre.x) ** 2), mean(({ y }) => (y - centre.y) ** 2)];
  const xy = mean(({ x, y }) => (x - centre.x) * (y - centre.y));
  const varianceAcross = (xx + yy) / 2 - Math.hypot((xx - yy) / 2, xy);
  return varianceAcross <= stretch.roughnessMetres ** 2 ? Math.atan2(2 * xy, xx - yy) / 2 : undefined;
}
