import { type Actor, createActor, type InspectionEvent } from "xstate";
import type { Order, Report } from "../machines/protocol.ts";
import { robotMachine } from "../machines/robot.ts";
import { type Cell, cellOf, type Pose, sameCell, stepX, stepY } from "../src/grid.ts";
import type { RobotLost, ViewReported } from "../src/log/events.ts";
import type { Observation } from "../src/mission/sensing.ts";
import type { MissionState, RobotState } from "../src/mission/state.ts";
import { posesAlong } from "../src/motion.ts";
import { CellState } from "../src/view.ts";
import { stoppedClock } from "./driven-coordinator.ts";

/** What the log holds of how a robot's horizon went. */
export interface RobotRecord {
  readonly view?: ViewReported;
  readonly loss?: RobotLost;
}

/** A real robot machine whose body is the log: it senses what was reported, and gets as far as it really got. */
export class TracedRobot {
  readonly #actor: Actor<typeof robotMachine>;
  readonly #state: MissionState;
  readonly #robot: RobotState;
  readonly #record: RobotRecord;
  /** The move that it has begun. */
  #target: Pose | undefined;

  constructor(
    state: MissionState,
    robot: RobotState,
    record: RobotRecord,
    hooks: { readonly send: (report: Report) => void; readonly inspect: (event: InspectionEvent) => void },
  ) {
    const { mission, model } = state.settings;
    const move = (_move: string, target: Pose): void => {
      this.#target = target;
    };
    const ports = { send: hooks.send, look: (): void => {}, move };
    const input = { mission, id: robot.id, session: robot.session, model, ports };
    this.#actor = createActor(robotMachine, {
      id: `robot-${robot.id}`,
      input,
      clock: stoppedClock,
      inspect: hooks.inspect,
    });
    this.#state = state;
    this.#robot = robot;
    this.#record = record;
    this.#actor.start();
  }

  /** Answers the order to look around. */
  look(): void {
    const { view } = this.#state;
    const { pose } = this.#robot;
    const isFree = ([x, y]: Cell): boolean => view.stateAt(x, y) >= CellState.goal;
    this.#actor.send({ type: "observed", observation: { pose, free: besideOf(pose).map(isFree) } });
  }

  /** Returns the order as delivered: a robot that stopped short had not been cleared to go further. */
  receive(order: Order): Order {
    const delivered =
      order.type === "follow" ? { ...order, cleared: Math.min(order.cleared, this.#reach(order)) } : order;
    this.#actor.send(delivered);
    return delivered;
  }

  /** Completes the look or the move that it has begun, if that is due by `step` and went as planned. */
  advance(step: number): boolean {
    const { view, loss } = this.#record;
    const { done } = this.#actor.getSnapshot().context.task;
    const lastGood = view ? view.done - (view.fault?.kind === "off-path" ? 1 : 0) : loss ? step : 0;
    if (view && this.#actor.getSnapshot().matches("looking")) {
      this.#arrive(view.pose, view.done);
      return true;
    }
    if (!this.#target || done >= Math.min(step, lastGood)) return false;
    this.#arrive(this.#target, done + 1);
    return true;
  }

  /** Ends the move that it has begun with its recorded fault, if it has one. */
  fail(): void {
    const { view } = this.#record;
    if (!this.#target || !view?.fault) return;
    if (view.fault.kind === "off-path") this.#arrive(view.pose, view.done);
    else this.#actor.send({ type: "faulted", fault: view.fault });
  }

  stop(): void {
    const { settings, horizon } = this.#state;
    const { id, session } = this.#robot;
    this.#actor.send({ type: "stop", mission: settings.mission, robot: id, session, horizon: horizon + 1 });
  }

  #reach({ from, moves }: { readonly from: Pose; readonly moves: string }): number {
    const { view, loss } = this.#record;
    if (view) return view.fault ? moves.length : view.done;
    if (!loss) return moves.length;
    // A lost robot was last heard of in the first cell where it may stand.
    const heardOf = posesAlong(from, moves).findIndex((pose) =>
      loss.cells.some((cell) => sameCell(cell, cellOf(pose))),
    );
    return Math.max(0, Math.min(heardOf, moves.length - 1));
  }

  #arrive(pose: Pose, done: number): void {
    const { obstacles = [], measured = [] } = this.#record.view ?? {};
    const free = besideOf(pose).map((beside) => !obstacles.some((cell) => sameCell(cell, beside)));
    const observation: Observation = { pose, free, measured: measured.find((sample) => sample.done === done) };
    this.#target = undefined;
    this.#actor.send({ type: "observed", observation });
  }
}

function besideOf({ x, y }: Pose): Cell[] {
  return stepX.map((east, side) => [x + east, y + stepY[side]]);
}
