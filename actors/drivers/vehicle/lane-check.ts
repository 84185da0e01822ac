import type { Tuning } from "./settings.ts";
import { formatMetres, seenFrom, type WorldPose } from "./world-pose.ts";

/** One message of a range sensor: a fan of rays, or a single beam. */
export interface Sweep {
  /** Where the sensor was in the world. Its first ray points along this yaw. */
  readonly from: WorldPose;
  /** Radians from one ray to the next, counter-clockwise. */
  readonly step: number;
  readonly ranges: readonly (number | null)[];
  readonly minimum: number;
  readonly maximum: number;
  /** For a sonar or a sector, which gives its nearest echo: the radians to each side of its axis. */
  readonly spread?: number;
  /** From the vehicle's centre, if the configuration does not have that. */
  readonly offsetMetres?: number;
  /** How far the vehicle turned while a scanner cast these rays, so that each may be off by as much. */
  readonly smearRadians?: number;
}

export type LaneCheck = {
  /** The echo straight down the lane, in metres past the lane's end. */
  readonly echo: number | undefined;
  /** Set if an echo may be a side wall's or an obstacle's: the range within which it will count as an obstacle. */
  readonly sureMetres?: number;
} & ({ readonly verdict: "clear" | "blocked" } | { readonly verdict: "unknown"; readonly cause: string });

/** Of a lane's half-width: the widest stretch that a fan may leave unseen. */
const widestGap = 0.6;
/** A scanner of 5 Hz is smeared by 0.2 at the default turning speed. */
const mostSmearRadians = 0.25;
const straightRadians = 0.06;

/**
 * Judges the lane that leads to `end` along its yaw, and reaches `clearanceMetres` past it and to each side.
 * One echo inside blocks it. It is clear only if real readings show so across its whole width.
 */
export function judgeLane(sweep: Sweep, end: WorldPose, tuning: Tuning): LaneCheck {
  const { smearRadians = 0 } = sweep;
  if (smearRadians > mostSmearRadians) return { verdict: "unknown", cause: "is smeared by a turn", echo: undefined };
  const half = tuning.clearanceMetres;
  const sensor = seenFrom(end, sweep.from);
  const depth = Math.max(half - sensor.x, half / 2);
  const isBeam = sweep.ranges.length === 1;
  const crossings: number[] = [];
  let [isBlocked, straightest] = [false, isBeam ? 1 : Math.max(straightRadians, Math.abs(sweep.step))];
  let echo: number | undefined;
  let sureMetres: number | undefined;
  let cause = "does not cover that side";
  const sideWallMetres = nearestSideWall(sweep, sensor, tuning);
  for (const [index, range] of sweep.ranges.entries()) {
    const angle = sensor.yaw + index * sweep.step;
    const [ahead, left] = [Math.cos(angle), Math.sin(angle)];
    if (ahead <= 0) continue;
    const flaw = flawOf(range, sweep, tuning);
    let reach = Math.min(sweep.maximum, tuning.maximumRangeMetres);
    if (!flaw && range && range >= sideWallMetres) {
      // It may be a wall beside the lane, which hides what lies further on. That will show as the vehicle comes nearer.
      if (range < depth - half - tuning.frame.cellMetres / 2) reach = range;
      if (range < Math.min(depth, sweep.maximum)) sureMetres = sideWallMetres;
      if (range < sweep.maximum) echo = sensor.x + range * ahead;
    } else if (!flaw && range && range < sweep.maximum) {
      const along = sensor.x + range * ahead;
      // A smeared wall must not block the lane beside it. What is near, or well inside, still does.
      if (along < half && Math.abs(sensor.y + range * left) < half - range * smearRadians) isBlocked = true;
      if (Math.abs(left) < straightest) [straightest, echo] = [Math.abs(left), along];
    }
    const crossing = sensor.y + (depth / ahead) * left;
    if (Math.abs(crossing) > half) continue;
    if (flaw) cause = flaw;
    else if (reach >= depth / ahead) crossings.push(crossing);
    else cause = `reaches only ${formatMetres(reach)}, and the next cell needs ${formatMetres(depth / ahead)}`;
  }
  if (isBlocked) return { verdict: "blocked", echo };
  const isSeen = isBeam ? crossings.length === 1 : largestGap([-half, ...crossings, half]) <= widestGap * half;
  return isSeen ? { verdict: "clear", echo, sureMetres } : { verdict: "unknown", cause, echo, sureMetres };
}

/** The least range at which a wide beam can meet a wall that stands beside the lane's cells, less a tenth. */
function nearestSideWall({ spread }: Sweep, sensor: WorldPose, { frame }: Tuning): number {
  if (!spread) return Number.POSITIVE_INFINITY;
  const angle = Math.min(spread + Math.abs(sensor.yaw), Math.PI / 2);
  // An obstacle that fills the next cell must always count.
  return Math.max(0.6 * frame.cellMetres, (0.9 * (frame.cellMetres / 2 - Math.abs(sensor.y))) / Math.sin(angle));
}

/** Why a reading shows nothing, if so. */
export function flawOf(range: number | null, sweep: Sweep, tuning: Tuning): string | undefined {
  if (range === 0 && !tuning.zeroIsClear) return "reads 0.0, which means no reading";
  if (range) return range < sweep.minimum ? "reads less than its own minimum range" : undefined;
  if (range === null && !tuning.nullIsClear) {
    return 'gives null, which may be "too close" or "nothing in range"; if it is the latter, set nullIsClear: true';
  }
  const [reading, key] = range === null ? ["null", "nullIsClear"] : ["0.0", "zeroIsClear"];
  const blindMetres = Math.max(sweep.minimum, tuning.minimumRangeMetres);
  if (blindMetres === 0)
    return `gives ${reading} and claims a minimum range of 0; ${key} needs a preset or minimumRangeMetres`;
  // Whatever stands in the next cell must be far enough away to echo.
  if (blindMetres + (sweep.offsetMetres ?? tuning.sensorOffsetMetres) <= tuning.frame.cellMetres / 2) return undefined;
  return `gives ${reading} and is blind within ${formatMetres(blindMetres)}, too far for ${key} on cells this small`;
}

function largestGap(places: number[]): number {
  places.sort((first, second) => first - second);
  return places.reduce((largest, place, index) => Math.max(largest, index > 0 ? place - places[index - 1] : 0), 0);
}
