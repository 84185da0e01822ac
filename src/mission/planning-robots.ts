import { ListFollower, nextVersion } from "../list-versions.ts";
import type { PlanningRobot } from "../planners/planner.ts";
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

/** The latest fleet as a planner was told it. */
class ToldFleet {
  #present: readonly PlanningRobot[] = [];
  #positions = new Map<number, number>();
  readonly #byId: (PlanningRobot | undefined)[] = [];
  readonly #follower = new ListFollower<RobotState>();

  update(robots: readonly RobotState[], telling: Telling): readonly PlanningRobot[] {
    const changed: number[] = [];
    this.#follower.follow(robots, (id, _before, after) => {
      this.#byId[id] = Object.freeze(after && tell(after, telling));
      changed.push(id);
    });
    if (changed.some((id) => this.#positions.has(id) !== (this.#byId[id] !== undefined))) {
      this.#present = Object.freeze(this.#byId.filter((told) => told !== undefined));
      this.#positions = new Map(this.#present.map(({ id }, position) => [id, position]));
    } else if (changed.length > 0) {
      const present = [...this.#present];
      const positions = changed.flatMap((id) => {
        const position = this.#positions.get(id);
        if (position !== undefined) present[position] = this.#byId[id] as PlanningRobot;
        return position ?? [];
      });
      this.#present = nextVersion(this.#present, present, positions);
    }
    return this.#present;
  }
}

/** One for each of the few ways of telling. */
const toldFleets = new Map<string, ToldFleet>();

/** The robots that are present. One that has not changed is the same object as in the request before, so all are frozen. */
export function tellChanges(robots: readonly RobotState[], telling: Telling): readonly PlanningRobot[] {
  const key = Object.values(telling).join();
  const fleet = toldFleets.get(key) ?? new ToldFleet();
  toldFleets.set(key, fleet);
  return fleet.update(robots, telling);
}
