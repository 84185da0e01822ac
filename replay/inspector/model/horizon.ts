import type { HorizonPlanned } from "../../../src/log/events.ts";
import { absentRobot, type MissionState, type RobotState } from "../../../src/mission/state.ts";
import type { Plan } from "../../../src/planners/planner.ts";

/** One plan with its inputs. The last may have no plan: it is still being gathered, or it holds the ending. */
export interface Horizon {
  readonly number: number;
  /** When it was planned, in the recording's unit of time. */
  readonly start: number;
  /** Its events are those of `Recording.events` from this index on. */
  readonly firstEvent: number;
  /** The index past its inputs, and the index past its commit. */
  readonly inputsEnd: number;
  readonly eventsEnd: number;
  readonly plan?: HorizonPlanned;
  /** A plan that ended the mission, and that no robot was sent. */
  readonly refusedPlan?: Plan;
  readonly planningMs?: number;
  readonly participants: number;
  /** The robots that have moves to make. */
  readonly active: number;
  readonly covered: number;
}

/** A point of the timeline: `offset` units of time into a horizon. */
export interface Position {
  readonly horizon: number;
  readonly offset: number;
}

/** A fleet can grow, so an earlier state may not hold the robot yet. */
export function robotIn({ robots }: MissionState, id: number): RobotState {
  return robots[id] ?? absentRobot(id);
}
