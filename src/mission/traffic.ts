import { CoveyError } from "../errors.ts";
import { cellOf, formatCell, indexOf, type Pose } from "../grid.ts";
import { applyMove, halt } from "../motion.ts";
import type { MissionState, RobotState } from "./state.ts";

/** A move that must wait until the robot `leader` has made `done` moves, and so has left the cell. */
export interface Gate {
  readonly move: number;
  readonly leader: number;
  readonly done: number;
}

/** One robot's part in the traffic of a horizon. */
export interface Lane {
  readonly gates: readonly Gate[];
  readonly followers: readonly number[];
  /** Another robot waits on a move before its last, so it should report after each. */
  readonly watched: boolean;
  /** The first move that is never cleared; the length of the path if all of them may be. */
  readonly barrier: number;
}

/**
 * Who waits for whom in one lockstep horizon, by robot id. Robots use each cell in the planned order, whatever their
 * speed: one is cleared to enter only when the one before has reported leaving.
 */
export type Traffic = readonly (Lane | undefined)[];

interface OpenLane {
  readonly robot: RobotState;
  readonly lane: { gates: Gate[]; followers: number[]; watched: boolean; barrier: number };
  pose: Pose;
}

/** Throws if robots would meet, which only a faulty planner can bring about. */
export function trafficOf({ robots, view }: MissionState): Traffic {
  const cellUnder = ({ x, y }: Pose): number => indexOf(view, x, y);
  const occupants = new Map<number, number>();
  const unsafeCells = new Set<number>();
  const byId = robots.map((robot): OpenLane | undefined => {
    if (robot.presence === "present") occupants.set(cellUnder(robot.pose), robot.id);
    for (const [x, y] of robot.loss?.cells ?? []) unsafeCells.add(indexOf(view, x, y));
    if (robot.following === "") return undefined;
    return {
      robot,
      pose: robot.pose,
      lane: { gates: [], followers: [], watched: false, barrier: robot.following.length },
    };
  });
  const departures = new Map<number, { readonly leader: OpenLane; readonly done: number }>();
  let active = byId.filter((open) => open !== undefined);
  for (let move = 0; active.length > 0; move++) {
    const travellers = active.filter((open) => {
      if (open.robot.following[move] === halt) return false;
      const from = cellUnder(open.pose);
      open.pose = applyMove(open.pose, open.robot.following[move]);
      if (cellUnder(open.pose) === from) return false;
      occupants.delete(from);
      departures.set(from, { leader: open, done: move + 1 });
      return true;
    });
    for (const { robot, lane, pose } of travellers) {
      const cell = cellUnder(pose);
      if (occupants.has(cell))
        throw unsafe(robot.id, move, `meets robot ${occupants.get(cell)} in ${formatCell(cellOf(pose))}`);
      occupants.set(cell, robot.id);
      // A plan may lead through such a cell if a robot stood in it, but the lost one can still be on its way there.
      if (move < lane.barrier && unsafeCells.has(cell)) lane.barrier = move;
      const departure = departures.get(cell);
      if (!departure || departure.leader.robot === robot) continue;
      const { leader, done } = departure;
      lane.gates.push({ move, leader: leader.robot.id, done });
      if (!leader.lane.followers.includes(robot.id)) leader.lane.followers.push(robot.id);
      // A leader's last move is reported by its view anyway.
      if (done < leader.robot.following.length) leader.lane.watched = true;
    }
    refuseRings(byId, travellers, move);
    active = active.filter(({ robot }) => robot.following.length > move + 1);
  }
  return byId.map((open) => open?.lane);
}

/** How many of its moves a robot may make, given how many each robot has made. */
export function clearanceOf({ gates, barrier }: Lane, doneBy: (robot: number) => number): number {
  return Math.min(gates.find(({ leader, done }) => doneBy(leader) < done)?.move ?? barrier, barrier);
}

function unsafe(robot: number, move: number, cause: string): CoveyError {
  return new CoveyError(`in step ${move + 1} of the plan, robot ${robot} ${cause}`);
}

/** Robots that each wait for the next within one step would wait for ever. Two of them are a head-on collision. */
function refuseRings(byId: readonly (OpenLane | undefined)[], travellers: readonly OpenLane[], move: number): void {
  const walked = new Set<OpenLane>();
  for (const first of travellers) {
    for (let open = first; !walked.has(open); ) {
      const gate = open.lane.gates.at(-1);
      if (gate?.move !== move || gate.done !== move + 1) break;
      if (gate.leader === first.robot.id)
        throw unsafe(gate.leader, move, `swaps or circles with robot ${open.robot.id}`);
      walked.add(open);
      open = byId[gate.leader] as OpenLane;
    }
  }
}
