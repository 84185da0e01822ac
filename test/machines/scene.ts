import { expect } from "vitest";
import { subjectsOf } from "../../actors/subjects.ts";
import type { CoordinatorTiming } from "../../machines/coordinator-context.ts";
import type { Order, Report } from "../../machines/protocol.ts";
import type { Scenario } from "../../src/mission/simulate.ts";
import { onDemand } from "../../src/planners/on-demand/planners.ts";
import type { Planner } from "../../src/planners/planner.ts";
import { logFailures } from "../faults/checks.ts";
import type { Body } from "../faults/floor.ts";
import { Site } from "../faults/site.ts";
import { mapOf } from "../harness/pictures.ts";

interface Options extends Partial<Pick<Scenario, "planner" | "model">> {
  readonly choices?: Partial<Scenario>;
  readonly timing?: Partial<CoordinatorTiming>;
  /** Robots that stand in their cells, but whose processes the test starts. */
  readonly late?: readonly number[];
}

/** A running mission from a picture. A move takes about 100 ms, and a robot is lost after two seconds. */
export class Scene extends Site {
  /** Every message that was sent, and those of them that `drops` matches are not delivered. */
  readonly messages: (Order | Report)[] = [];
  drops: (message: Order | Report) => boolean = () => false;

  constructor(picture: string, { planner = onDemand, model, choices, timing, late = [] }: Options = {}) {
    const map = mapOf(picture);
    super({ map, starts: map.starts, planner, model, ...choices }, timing);
    this.network.intercept = (text) => {
      this.messages.push(JSON.parse(text));
      return this.drops(JSON.parse(text)) ? undefined : text;
    };
    this.startCoordinator();
    map.starts.forEach((pose, id) => {
      this.floor.place(id, pose, 100);
      if (!late.includes(id)) this.startRobot(id);
    });
  }

  body(id: number) {
    return this.floor.bodies.get(id) as Body;
  }

  movesOf(id: number) {
    return this.moves.flatMap(({ robot, move }) => (robot === id ? move : [])).join("");
  }

  kill(process: { host: { isAlive: boolean } } | undefined) {
    Object.assign(process?.host as object, { isAlive: false });
  }

  /** Sends the coordinator a message that no robot of the scene made. */
  report(message: string | object, robot = (message as { robot?: number }).robot ?? 0) {
    const text = typeof message === "string" ? message : JSON.stringify({ mission: "simulation", ...message });
    this.network.publish(subjectsOf("simulation").report(robot), text);
  }

  async wait(ms: number) {
    await this.clock.runUntil(() => false, ms);
    expect(this.failures).toEqual([]);
  }

  async until(isTrue: () => unknown) {
    const cameTrue = await this.clock.runUntil(() => this.log.state !== undefined && Boolean(isTrue()), 120_000);
    expect(this.failures).toEqual([]);
    expect(cameTrue, `it never came to ${isTrue}`).toBe(true);
  }

  /** Runs to the end, and checks that nothing collided and that the log verifies and replays. */
  async ending() {
    await this.until(() => this.state.ending);
    expect(await logFailures(this)).toEqual([]);
    const { status, reason, left } = this.state.ending ?? {};
    return { status, reason, left };
  }
}

export const complete = { status: "complete", left: [] };

/** Gives these paths in the first horizons, and leaves the rest of the mission to the paper's planner. */
export function scripted(...horizons: Record<number, string>[]): Planner {
  return {
    name: "scripted",
    revision: 1,
    keepsPaths: false,
    reachesGoals: false,
    plan(request) {
      const script = horizons[request.horizon - 1];
      if (!script) return onDemand.plan(request);
      const paths = Object.entries(script).map(([robot, moves]) => ({ robot: Number(robot), moves, goal: null }));
      return { length: Math.max(...paths.map(({ moves }) => moves.length)), paths };
    },
  };
}

/** Robot 1 leads robot 0 east along cells that are known from the start, as others stand beside them. */
export function convoy(options: Options = {}) {
  return new Scene(
    `01....
     ##234#`,
    { planner: scripted({ 0: "EEE", 1: "EEE" }), ...options },
  );
}
