import { indexOf, isInside, type Pose } from "../../../src/grid.ts";
import { applyMove } from "../../../src/motion.ts";
import { movesMade, poseAt, startPose } from "./motion.ts";
import type { Horizon, Recording } from "./recording.ts";

/** Calls `visit` for each cell that a robot enters in the first `steps` steps of a horizon. */
export function forEachEntry(
  recording: Recording,
  horizon: Horizon,
  robot: number,
  steps: number,
  visit: (index: number) => void,
): void {
  const moves = movesMade(recording, horizon, robot);
  if (moves === "") return;
  const size = horizon.gathered.view;
  let pose = startPose(horizon, robot);
  for (let step = 0; step < Math.min(steps, moves.length); step++) {
    const next = applyMove(pose, moves[step]);
    if (isElsewhere(pose, next) && isInside(size, next.x, next.y)) visit(indexOf(size, next.x, next.y));
    pose = next;
  }
}

function isElsewhere(first: Pose, second: Pose): boolean {
  return first.x !== second.x || first.y !== second.y;
}

/** How often each cell has been entered. A seek costs the visits between the two moments. */
export class VisitCounts {
  readonly #recording: Recording;
  readonly #counts: Uint32Array;
  /** The cells entered in each horizon that has been reported on in full. */
  readonly #settled: number[][] = [];
  #horizonsCounted = 0;
  #partial: number[] = [];

  constructor(recording: Recording) {
    this.#recording = recording;
    this.#counts = new Uint32Array(recording.settings.width * recording.settings.height);
  }

  /** By cell index, valid until the next call. */
  at(horizon: Horizon, steps: number): Readonly<Uint32Array> {
    this.#count(this.#partial, -1);
    const { horizons } = this.#recording;
    // The horizon before an open one may still be reported on.
    const whole = Math.max(0, horizon.number - (horizon.plan ? 1 : 2));
    while (this.#horizonsCounted > whole) this.#count(this.#settled[--this.#horizonsCounted], -1);
    while (this.#horizonsCounted < whole) {
      const at = this.#horizonsCounted++;
      this.#settled[at] ??= this.#entries(horizons[at], horizons[at].length);
      this.#count(this.#settled[at], 1);
    }
    this.#partial = horizons
      .slice(whole, horizon.number)
      .flatMap((each) => this.#entries(each, each.number === horizon.number ? steps : each.length));
    this.#count(this.#partial, 1);
    return this.#counts;
  }

  #entries(horizon: Horizon, steps: number): number[] {
    const cells: number[] = [];
    const { view, robots } = horizon.gathered;
    for (const { id, presence } of robots) {
      if (presence !== "present") continue;
      // A robot that joins, or turns up off its path, visits the cell where it stands.
      if (horizon.reports.has(id) && !this.#hasWalkedTo(horizon, id)) {
        const { x, y } = startPose(horizon, id);
        if (isInside(view, x, y)) cells.push(indexOf(view, x, y));
      }
      forEachEntry(this.#recording, horizon, id, steps, (index) => cells.push(index));
    }
    return cells;
  }

  #hasWalkedTo(horizon: Horizon, robot: number): boolean {
    const previous: Horizon | undefined = this.#recording.horizons[horizon.number - 2];
    if (!previous || previous.gathered.robots[robot].presence === "absent") return false;
    return !isElsewhere(startPose(horizon, robot), poseAt(this.#recording, previous, robot, previous.length));
  }

  #count(cells: readonly number[], change: number): void {
    for (const index of cells) this.#counts[index] += change;
  }
}
