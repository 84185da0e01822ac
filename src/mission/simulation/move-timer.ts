import { type GridSize, indexOf, type Pose } from "../../grid.ts";
import { applyMove, halt } from "../../motion.ts";
import { mix } from "../../random.ts";
import type { Scenario } from "../scenario.ts";
import type { MissionState } from "../state.ts";

/** How long a mission took from its first move to its last, and for what share of that its robots moved. */
export interface MissionTime {
  readonly elapsedSeconds: number;
  readonly movingShare: number;
}

export function missionTimeOf(elapsedMs: number, movingMs: number, robots: number): MissionTime {
  return { elapsedSeconds: elapsedMs / 1000, movingShare: elapsedMs > 0 ? movingMs / elapsedMs / robots : 0 };
}

/** A robot on its way through a horizon. */
export interface Mover {
  readonly id: number;
  readonly moves: string;
  pose: Pose;
  /** When it ended its last move. */
  atMs: number;
}

/** The simulated time that moves take. A robot's n-th move takes as long in any mission of the same seed. */
export class MoveTimer {
  readonly #scenario: Scenario;
  readonly #topSpeed: number;
  readonly #counts: number[] = [];
  #movingMs = 0;
  #firstMs = Number.POSITIVE_INFINITY;
  #lastMs = 0;

  constructor(scenario: Scenario) {
    this.#scenario = scenario;
    this.#topSpeed = Math.max(...(scenario.speeds ?? [1]));
  }

  get time(): MissionTime {
    return missionTimeOf(Math.max(0, this.#lastMs - this.#firstMs), this.#movingMs, this.#scenario.starts.length);
  }

  /** Has a robot begin its next move, and returns when that ends. */
  move(robot: number, startMs: number): number {
    const { moveSeconds = 1, jitter = 0, speeds = [1], seed = 0 } = this.#scenario;
    this.#counts[robot] = (this.#counts[robot] ?? 0) + 1;
    const chance = jitter > 0 ? mix(mix(seed, robot), this.#counts[robot]) / 2 ** 31 - 1 : 0;
    const share = speeds[robot % speeds.length] / this.#topSpeed;
    // In hundredths of the fastest robot's move, so that a large fleet arrives in groups, as it does during a write.
    const hundredths = Math.max(1, Math.round((100 * (1 + jitter * chance)) / share));
    const durationMs = Math.max(1, Math.round((hundredths * moveSeconds * 10) / this.#topSpeed));
    this.#movingMs += durationMs;
    this.#firstMs = Math.min(this.#firstMs, startMs);
    this.#lastMs = Math.max(this.#lastMs, startMs + durationMs);
    return startMs + durationMs;
  }

  /**
   * Makes one step of a lockstep horizon, in which a robot enters a cell only once the one before has left it.
   * `leftAtMs` has when each cell was last left. Returns the robots that moved.
   */
  step<Robot extends Mover>(
    size: GridSize,
    movers: readonly Robot[],
    step: number,
    leftAtMs: Map<number, number>,
    mayEnter: (mover: Robot, target: Pose, atMs: number) => boolean = () => true,
  ): Set<Robot> {
    const cellUnder = ({ x, y }: Pose): number => indexOf(size, x, y);
    const leaving = new Map<number, Robot>();
    for (const mover of movers) if ((mover.moves[step] ?? halt) !== halt) leaving.set(cellUnder(mover.pose), mover);
    const moved = new Set<Robot>();
    for (const last of leaving.values()) {
      const train: Robot[] = [];
      for (
        let next: Robot | undefined = last;
        next;
        next = leaving.get(cellUnder(applyMove(next.pose, next.moves[step])))
      ) {
        leaving.delete(cellUnder(next.pose));
        train.push(next);
      }
      for (const mover of train.reverse()) {
        const target = applyMove(mover.pose, mover.moves[step]);
        const startMs = Math.max(mover.atMs, leftAtMs.get(cellUnder(target)) ?? 0);
        const isTurn = cellUnder(target) === cellUnder(mover.pose);
        if (!isTurn && (startMs === Number.POSITIVE_INFINITY || !mayEnter(mover, target, startMs))) {
          leftAtMs.set(cellUnder(mover.pose), Number.POSITIVE_INFINITY);
          continue;
        }
        mover.atMs = this.move(mover.id, startMs);
        if (!isTurn) leftAtMs.set(cellUnder(mover.pose), mover.atMs);
        mover.pose = target;
        moved.add(mover);
      }
    }
    return moved;
  }

  /** Times a lockstep horizon that has just been planned, and that nothing will disturb. */
  follow({ robots, view }: MissionState): void {
    const atMs = this.#lastMs;
    let movers = robots.map(({ id, pose, following }) => ({ id, pose, moves: following, atMs }));
    const leftAtMs = new Map<number, number>();
    for (let step = 0; movers.length > 0; step++) {
      movers = movers.filter(({ moves }) => moves.length > step);
      this.step(view, movers, step, leftAtMs);
    }
  }
}
