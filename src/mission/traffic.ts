import { CoveyError } from "../errors.ts";
import { cellOf, formatCell, indexOf, isInside, type Pose } from "../grid.ts";
import { applyMove, halt, movesOf } from "../motion.ts";
import { CellState } from "../view.ts";
import type { MissionState, RobotState } from "./state.ts";

/** A move that must wait until another robot has made `done` moves, and so has left the cell. */
interface Gate {
  readonly move: number;
  readonly leader: Lane;
  readonly done: number;
}

interface Lane {
  readonly robot: RobotState;
  /** The gates that are still shut, in order. */
  readonly gates: Gate[];
  readonly followers: Set<Lane>;
  pose: Pose;
  done: number;
  watched: boolean;
  /** The first move that is never cleared; the length of the path if all of them may be. */
  barrier: number;
}

/**
 * Who waits for whom in one horizon. Robots use each cell in the planned order, whatever their speed: one is
 * cleared to enter only when the one before has reported leaving.
 */
export class Traffic {
  readonly #lanes = new Map<number, Lane>();

  /** Throws if the horizon's moves are not safe, which only a faulty planner can bring about. */
  constructor(state: MissionState) {
    const occupants = new Map<number, number>();
    const lostCells = state.robots.flatMap(({ loss }) => loss?.cells ?? []);
    const unsafeCells = new Set(lostCells.map(([x, y]) => indexOf(state.view, x, y)));
    for (const robot of state.robots) {
      if (robot.presence === "present") occupants.set(indexOf(state.view, robot.pose.x, robot.pose.y), robot.id);
      if (robot.following === "") continue;
      const { pose, following } = robot;
      const barrier = following.length;
      this.#lanes.set(robot.id, { robot, gates: [], followers: new Set(), pose, done: 0, watched: false, barrier });
    }
    const departures = new Map<number, Omit<Gate, "move">>();
    let lanes = [...this.#lanes.values()];
    for (let move = 0; lanes.length > 0; move++) {
      const travellers = lanes.filter((lane) => leaveCell(state, lane, move, occupants, departures));
      for (const lane of travellers) {
        enterCell(state, lane, move, occupants, departures);
        // A plan may lead through such a cell if a robot stood in it, but the lost one can still be on its way there.
        if (move < lane.barrier && unsafeCells.has(indexOf(state.view, lane.pose.x, lane.pose.y))) lane.barrier = move;
      }
      refuseRings(travellers, move);
      lanes = lanes.filter(({ robot }) => robot.following.length > move + 1);
    }
  }

  clearanceOf(robot: number): { readonly cleared: number; readonly watched: boolean } {
    const lane = this.#lanes.get(robot) as Lane;
    return { cleared: Math.min(lane.gates[0]?.move ?? lane.barrier, lane.barrier), watched: lane.watched };
  }

  /** Whether the robot waits for nothing but a cell where a lost robot may be, so that only a new plan helps. */
  isAtDeadEnd(robot: number): boolean {
    const { gates, barrier, done, robot: state } = this.#lanes.get(robot) as Lane;
    return barrier < state.following.length && done >= barrier && !(gates.length > 0 && gates[0].move <= barrier);
  }

  doneBy(robot: number): number {
    return this.#lanes.get(robot)?.done ?? 0;
  }

  /** Notes a robot's progress, and returns the robots that may now go further. */
  advance(robot: number, done: number): number[] {
    const lane = this.#lanes.get(robot);
    if (!lane || done <= lane.done) return [];
    lane.done = done;
    const released: number[] = [];
    for (const { gates, robot: follower } of lane.followers) {
      const shut = gates.length;
      while (gates.length > 0 && gates[0].leader.done >= gates[0].done) gates.shift();
      if (gates.length < shut) released.push(follower.id);
    }
    return released;
  }
}

function unsafe(lane: Lane, move: number, cause: string): CoveyError {
  return new CoveyError(`in step ${move + 1} of the plan, robot ${lane.robot.id} ${cause}`);
}

/** Applies one move to the lane, and says whether it leads into another cell. */
function leaveCell(
  state: MissionState,
  lane: Lane,
  move: number,
  occupants: Map<number, number>,
  departures: Map<number, Omit<Gate, "move">>,
): boolean {
  const letter = lane.robot.following[move];
  if (letter === halt) return false;
  if (!movesOf[state.settings.model].includes(letter)) throw unsafe(lane, move, `has the illegal move "${letter}"`);
  const from = lane.pose;
  lane.pose = applyMove(from, letter);
  if (lane.pose.x === from.x && lane.pose.y === from.y) return false;
  const index = indexOf(state.view, from.x, from.y);
  occupants.delete(index);
  departures.set(index, { leader: lane, done: move + 1 });
  return true;
}

function enterCell(
  state: MissionState,
  lane: Lane,
  move: number,
  occupants: Map<number, number>,
  departures: Map<number, Omit<Gate, "move">>,
): void {
  const { x, y } = lane.pose;
  if (!isInside(state.view, x, y) || state.view.stateAt(x, y) < CellState.goal) {
    throw unsafe(lane, move, `enters ${formatCell([x, y])}, which is not known to be free`);
  }
  const index = indexOf(state.view, x, y);
  if (occupants.has(index)) {
    throw unsafe(lane, move, `meets robot ${occupants.get(index)} in ${formatCell(cellOf(lane.pose))}`);
  }
  occupants.set(index, lane.robot.id);
  const departure = departures.get(index);
  if (!departure || departure.leader === lane) return;
  lane.gates.push({ move, ...departure });
  departure.leader.followers.add(lane);
  // A leader's last move is reported by its view anyway.
  if (departure.done < departure.leader.robot.following.length) departure.leader.watched = true;
}

/** Robots that each wait for the next within one step would wait for ever. Two of them are a head-on collision. */
function refuseRings(travellers: readonly Lane[], move: number): void {
  const walked = new Set<Lane>();
  for (const first of travellers) {
    for (let lane = first; !walked.has(lane); ) {
      const gate = lane.gates.at(-1);
      if (gate?.move !== move || gate.done !== move + 1) break;
      if (gate.leader === first) throw unsafe(first, move, `swaps or circles with robot ${lane.robot.id}`);
      walked.add(lane);
      lane = gate.leader;
    }
  }
}
