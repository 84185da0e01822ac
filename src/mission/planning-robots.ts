import type { PlanningRobot } from "../planners/planner.ts";
import { FleetFollower } from "./census.ts";
import type { RobotState } from "./state.ts";

/** What decides how much a planner is told of each robot. */
interface Telling {
  /** The routes and notes are this planner's. */
  readonly isOwn: boolean;
  readonly hasPaths: boolean;
  readonly keepsPaths: boolean;
  readonly timing: "continuous" | undefined;
  readonly returns: true | undefined;
}

/** A robot as a planner sees it; nothing for one that is not present. */
export function tell(robot: RobotState, telling: Telling): PlanningRobot | undefined {
  const { id, presence, pose, remaining, goal, following, route, note, speed, home } = robot;
  const { isOwn, hasPaths, keepsPaths, timing, returns } = telling;
  if (presence !== "present") return undefined;
  const told: { -readonly [Key in keyof PlanningRobot]: PlanningRobot[Key] } = {
    id,
    pose,
    remaining: hasPaths && keepsPaths ? remaining : "",
    goal: hasPaths ? goal : null,
  };
  if (timing && following) told.underway = following;
  if (route && isOwn) told.route = route;
  if (note && isOwn) told.note = note;
  if (speed) told.speed = speed;
  if (home && returns) told.home = home;
  return told;
}

/** The latest fleet as it was told, by id, for each of the few ways of telling it. */
const latest = new Map<string, { follower: FleetFollower<RobotState>; byId: (PlanningRobot | undefined)[] }>();

/** The robots that are present. One that has not changed is the same object as before, so it is frozen. */
export function tellChanges(robots: readonly RobotState[], telling: Telling): PlanningRobot[] {
  const key = Object.values(telling).join();
  const kept = latest.get(key) ?? { follower: new FleetFollower(), byId: [] };
  latest.set(key, kept);
  const { follower, byId } = kept;
  follower.follow(robots, (id, _before, after) => {
    byId[id] = Object.freeze(after && tell(after, telling));
  });
  const present = byId.slice(0, robots.length);
  return present.includes(undefined) ? present.filter((told) => told !== undefined) : (present as PlanningRobot[]);
}
