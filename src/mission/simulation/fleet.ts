import { cellOf, formatCell, indexOf, type Pose, stepX, stepY } from "../../grid.ts";
import type { Fault, MissionEvent, ViewReported } from "../../log/events.ts";
import { isFree } from "../../maps/grid-map.ts";
import { applyMove, halt } from "../../motion.ts";
import { chargeRulesOf } from "../charge.ts";
import { type Scenario, startsOf } from "../scenario.ts";
import { localViewOf, type Observation } from "../sensing.ts";
import type { MissionState } from "../state.ts";
import { World } from "../world.ts";
import { WeakBatteries } from "./batteries.ts";
import { Crowd } from "./crowd.ts";
import { type Mover, MoveTimer } from "./move-timer.ts";

interface Trip extends Mover {
  readonly seen: Observation[];
  done: number;
  fault?: Fault;
}

/** Simulated robots that follow the coordinator's orders on a virtual clock. */
export class SimulatedFleet {
  nowMs = 0;
  readonly timer: MoveTimer;
  readonly #scenario: Scenario;
  readonly #world: World;
  readonly #crowd: Crowd | undefined;
  readonly #batteries: WeakBatteries | undefined;
  /** In continuous timing, the trips that are under way, by the time at which they end. */
  readonly #arrivals = new Map<number, Trip[]>();

  constructor(scenario: Scenario) {
    this.timer = new MoveTimer(scenario);
    this.#scenario = scenario;
    this.#batteries = scenario.battery && scenario.drains && new WeakBatteries(scenario.drains);
    this.#world = new World(scenario.map);
    this.#crowd = scenario.people || scenario.doors?.length ? new Crowd(scenario) : undefined;
  }

  join(state: MissionState): MissionEvent[] {
    const starts = startsOf(this.#scenario);
    for (const [robot, pose] of starts.entries()) this.#world.place(robot, pose);
    return starts.flatMap((pose, robot): MissionEvent[] => [
      { type: "robot-joined", horizon: 1, robot, session: "simulated", pose },
      {
        type: "view-reported",
        horizon: 1,
        robot,
        done: 0,
        ...localViewOf(this.#world.map, pose, [this.#observe(robot, 0)]),
        ...this.#reading(state, robot, pose, 0, ""),
      },
    ]);
  }

  /** Follows a lockstep horizon to its end, or to the step in which a robot is blocked. */
  followTogether(state: MissionState): ViewReported[] {
    const trips = state.robots.filter(({ following }) => following !== "").map(({ id }) => this.#tripOf(state, id));
    const leftAtMs = new Map<number, number>();
    const mayEnter = this.#crowd || state.settings.prior ? this.#mayEnter : undefined;
    let active = trips.filter(({ moves }) => moves !== halt);
    for (let step = 0; active.length > 0; step++) {
      const moved = this.timer.step(state.view, active, step, leftAtMs, mayEnter);
      for (const trip of moved) this.#world.place(trip.id, trip.pose);
      for (const trip of moved) trip.seen.push(this.#observe(trip.id, trip.atMs));
      for (const trip of active) if (trip.moves[step] === halt || moved.has(trip)) trip.done++;
      active =
        mayEnter && active.some(({ fault }) => fault) ? [] : active.filter(({ moves }) => moves.length > step + 1);
    }
    for (const { atMs } of trips) this.nowMs = Math.max(this.nowMs, atMs);
    return trips.map((trip) => this.#viewOf(state, trip));
  }

  /** Sets a robot off in continuous timing. Its cells are its own, so all of its trip can be worked out at once. */
  setOff(state: MissionState, id: number): void {
    const trip = this.#tripOf(state, id);
    for (; trip.done < trip.moves.length; trip.done++) {
      const target = applyMove(trip.pose, trip.moves[trip.done]);
      const isTurn = target.x === trip.pose.x && target.y === trip.pose.y;
      if (!isTurn && !this.#mayEnter(trip, target, trip.atMs)) break;
      [trip.pose, trip.atMs] = [target, this.timer.move(id, trip.atMs)];
      this.#world.place(id, target);
      trip.seen.push(this.#observe(id, trip.atMs));
    }
    if (!this.#arrivals.get(trip.atMs)?.push(trip)) this.#arrivals.set(trip.atMs, [trip]);
  }

  /** Lets time pass to the next arrivals; none if no robot is under way. */
  arrive(state: MissionState): ViewReported[] {
    if (this.#arrivals.size === 0) return [];
    this.nowMs = Math.min(...this.#arrivals.keys());
    const trips = this.#arrivals.get(this.nowMs) ?? [];
    this.#arrivals.delete(this.nowMs);
    let frontier = state.frontier ?? 0;
    return trips
      .sort((first, second) => first.id - second.id)
      .map((trip) => {
        const view = this.#viewOf(state, trip);
        frontier = Math.max(frontier, (state.robots[trip.id].order?.step ?? 0) + trip.done);
        this.#batteries?.rest(trip.id, frontier);
        return view;
      });
  }

  /** Lets weak batteries feel a wait that this event tells of. */
  idle(event: MissionEvent | undefined): void {
    if (event?.type === "clock-advanced") this.#batteries?.idle(event.idleSteps ?? 0);
  }

  #reading(state: MissionState, robot: number, pose: Pose, step: number, moves: string): { charge?: number } {
    const rules = this.#batteries && chargeRulesOf(state.settings, state.robots);
    return rules ? { charge: this.#batteries?.use(rules, robot, pose, step, moves) } : {};
  }

  #tripOf({ robots }: MissionState, id: number): Trip {
    const { pose, following: moves } = robots[id];
    const isLook = moves === halt;
    return {
      id,
      pose,
      moves,
      atMs: this.nowMs,
      seen: isLook ? [this.#observe(id, this.nowMs)] : [],
      done: Number(isLook),
    };
  }

  readonly #mayEnter = (trip: Trip, target: Pose, atMs: number): boolean => {
    const { map } = this.#world;
    if (isFree(map, target.x, target.y) && !this.#crowd?.isTaken(indexOf(map, target.x, target.y), atMs)) return true;
    trip.fault = { kind: "blocked", message: `${formatCell(cellOf(target))} is not free`, cell: cellOf(target) };
    trip.atMs = atMs;
    return false;
  };

  #observe(robot: number, atMs: number): Observation {
    const seen = this.#world.observe(robot);
    const crowd = this.#crowd;
    if (!crowd) return seen;
    const { x, y } = seen.pose;
    return {
      ...seen,
      free: seen.free.map(
        (isOpen, side) => isOpen && !crowd.isTaken(indexOf(this.#world.map, x + stepX[side], y + stepY[side]), atMs),
      ),
    };
  }

  #viewOf(state: MissionState, { id, done, pose, seen, fault, moves }: Trip): ViewReported {
    const [{ horizon }, robot] = [state, state.robots[id]];
    return {
      type: "view-reported",
      horizon: horizon + 1,
      robot: id,
      done,
      ...localViewOf(this.#world.map, pose, seen),
      ...this.#reading(state, id, robot.pose, robot.meter?.step ?? 0, moves.slice(0, done)),
      ...(fault && { fault }),
    };
  }
}
