import { CoveyError } from "../errors.ts";
import { type Cell, cellOf, headings, type Pose, sameCell, samePose, stepX, stepY } from "../grid.ts";
import { nextVersion } from "../list-versions.ts";
import type { FleetChanged, HorizonPlanned, RobotJoined, RobotLost, ViewReported } from "../log/events.ts";
import { countMoves, halt, poseAfter, posesAlong, withoutTrailingHalts } from "../motion.ts";
import type { PlannedPath } from "../planners/planner.ts";
import { type ChargeRules, chargeRulesOf, type Meter } from "./charge.ts";
import { meterOnIdling, meterOnJoin, meterOnLoss, meterOnPlan, meterOnReport } from "./meters.ts";
import { absentRobot, type MissionState, type RobotState } from "./state.ts";

/** The robots during one fold. The list is copied once, where a draft would cost a proxy a robot. */
export class FleetEditor {
  readonly robots: RobotState[];
  moves = 0;
  participants = 0;
  /** Spares a second pass over the robots when many events in a row each drop the paths. */
  #hasPaths = true;
  /** Until a robot joins, whose start may be a new dock. */
  #chargeRules: ChargeRules | undefined;
  readonly #before: readonly RobotState[];
  readonly #changed: number[] = [];
  readonly #settings: MissionState["settings"];

  constructor({ robots, settings }: MissionState) {
    this.robots = [...robots];
    this.#before = robots;
    this.#settings = settings;
  }

  /** The robots after the fold. */
  seal(): readonly RobotState[] {
    return this.#changed.length > 0 ? nextVersion(this.#before, this.robots, this.#changed) : this.#before;
  }

  at(id: number): RobotState {
    if (id >= this.robots.length)
      throw new CoveyError(`an event names robot ${id} in a fleet of ${this.robots.length}`);
    return this.robots[id];
  }

  join({ robot: id, session, pose, senses }: RobotJoined, step: number): void {
    const { returns, battery, speeds } = this.#settings;
    const { home = cellOf(pose), meter } = this.at(id);
    this.#chargeRules = undefined;
    this.#put({
      ...absentRobot(id),
      presence: "present",
      session,
      pose,
      ...((returns ?? battery) && { home }),
      ...(speeds && { speed: speeds[id % speeds.length] / Math.max(...speeds) }),
      ...(senses === false && { senses }),
      ...(battery && { meter: meterOnJoin(battery.capacity, meter, step) }),
    });
  }

  /** Returns whether the robot did as planned. */
  report(view: ViewReported, step: number): boolean {
    this.#meter(view.robot, (rules, robot) => meterOnReport(rules, robot, view, this.#settings.timing && step));
    const robot = this.at(view.robot);
    const made = robot.following.slice(0, view.done);
    this.moves += countMoves(made);
    const next = { ...robot, pose: view.pose, following: "" };
    if (robot.route) next.route = routeAfter(robot.route, [...posesAlong(robot.pose, made), view.pose]);
    if (robot.isRecalled) next.isRecalled = undefined;
    this.#put(next);
    return (
      !view.fault && view.done === robot.following.length && samePose(view.pose, poseAfter(robot.pose, robot.following))
    );
  }

  idle(steps: number, latecomers: readonly number[] = []): void {
    for (const { id } of this.robots)
      if (!latecomers.includes(id)) this.#meter(id, (_, robot) => meterOnIdling(robot, steps));
  }

  /** Notes a plan's duties and ways back, and the charge with which robots set off at `step`. */
  setOff({ paths }: HorizonPlanned, step: number): void {
    for (const path of paths) this.#meter(path.robot, (rules, robot) => meterOnPlan(rules, robot, path, step));
  }

  lose({ robot: id, cells, reason, horizon }: RobotLost, step: number): void {
    if (this.at(id).presence === "present") this.#meter(id, (rules, robot) => meterOnLoss(rules, robot, step));
    const { route: _route, note: _note, isRecalled: _isRecalled, ...robot } = this.at(id);
    this.#put({ ...robot, presence: "lost", following: "", loss: { cells, reason, horizon: horizon - 1 } });
    // Only a robot that strayed can be in a cell that another is cleared for.
    if (this.#settings.timing) this.recall((cell) => cells.some((lost) => sameCell(lost, cell)));
  }

  change({ type, robot: id }: FleetChanged): void {
    while (type === "robot-admitted" && this.robots.length <= id) this.#put(absentRobot(this.robots.length));
    const { dismissal, ...robot } = this.at(id);
    if (type === "robot-admitted") this.#put(robot);
    else if (type === "robot-retired")
      this.#put({ ...robot, dismissal: "retired", ...(robot.following && { isRecalled: true }) });
    else this.#put({ ...robot, dismissal: dismissal ?? "gone", loss: robot.loss && { ...robot.loss, cells: [] } });
  }

  /** Has the robots stop whose moves lead through such a cell. */
  recall(isAffected: (cell: Cell) => boolean): void {
    for (const robot of this.robots) {
      if (robot.following === "" || !posesAlong(robot.pose, robot.following).map(cellOf).some(isAffected)) continue;
      this.#put({ ...robot, isRecalled: true });
    }
  }

  /** In lockstep, paths are safe only together and on time, so a surprise for one robot voids them all. */
  dropPaths(): void {
    if (!this.#hasPaths || this.#settings.timing) return;
    for (const robot of this.robots)
      if (robot.remaining || robot.goal) this.#put({ ...robot, remaining: "", goal: null });
    this.#hasPaths = false;
  }

  /** One planner's routes and notes mean nothing to another. */
  dropNotes(): void {
    for (const { route, note, ...robot } of this.robots) if ((route ?? note) !== undefined) this.#put(robot);
  }

  /** `order` is given in continuous timing, where a plan concerns only the robots that it names. */
  plan(plan: HorizonPlanned, order: RobotState["order"]): void {
    const keepsPaths = this.#settings.planner.keepsPaths && !plan.errand;
    const movesOf = (moves: string, looks?: true): string =>
      (looks ?? plan.errand === "look") && moves ? halt : withoutTrailingHalts(moves.slice(0, plan.length));
    this.#hasPaths = true;
    if (order) {
      for (const path of plan.paths) {
        const robot = { ...this.at(path.robot), ...intentOf(path) };
        const following = movesOf(path.moves, path.looks);
        if (following) this.participants++;
        this.#put(following ? { ...robot, following, order } : robot);
      }
      return;
    }
    const paths = new Map(plan.paths.map((path) => [this.at(path.robot).id, path]));
    this.robots.forEach((robot, id) => {
      if (robot.presence !== "present") return;
      if (robot.remaining === "") this.participants++;
      const path = paths.get(id);
      if (!path && !robot.remaining && !robot.goal) return;
      const moves = path?.moves ?? robot.remaining;
      const next = {
        ...robot,
        following: movesOf(moves, path?.looks),
        remaining: keepsPaths ? moves.slice(plan.length) : "",
      };
      if (!robot.remaining) next.goal = null;
      this.#put(path ? Object.assign(next, intentOf(path)) : next);
    });
  }

  #meter(id: number, change: (rules: ChargeRules, robot: RobotState & { readonly meter: Meter }) => Meter): void {
    const robot = this.at(id);
    const { meter } = robot;
    if (!meter) return;
    this.#chargeRules ??= chargeRulesOf(this.#settings, this.robots) as ChargeRules;
    this.#put({ ...robot, meter: change(this.#chargeRules, { ...robot, meter }) });
  }

  #put(robot: RobotState): void {
    this.robots[robot.id] = robot;
    this.#changed.push(robot.id);
  }
}

function intentOf({ goal, route, note }: PlannedPath): Pick<RobotState, "goal" | "route" | "note"> {
  if (route === undefined && note === undefined) return { goal };
  return { goal, ...(route !== undefined && { route }), ...(note !== undefined && { note }) };
}

/** What is left of a route after a robot has been in these poses; nothing if it left the route. */
function routeAfter(route: string, poses: readonly Pose[]): string {
  let taken = 0;
  for (let at = 1; at < poses.length; at++) {
    const [east, south] = [poses[at].x - poses[at - 1].x, poses[at].y - poses[at - 1].y];
    if (east === 0 && south === 0) continue;
    const direction = headings.indexOf(route[taken++] as Pose["heading"]);
    if (east !== stepX[direction] || south !== stepY[direction]) return "";
  }
  return route.slice(taken);
}
