import type { MissionState } from "../src/mission/state.ts";
import type { Order, OrderBody, RefusalReason, Report, ReportOf } from "./protocol.ts";
import type { Refusal } from "./view-check.ts";

/** The coordinator's contact with its robots: who was heard when, who asks to join, and what was refused. */
export class Roster {
  /** Robots that have looked around and wait for the next horizon to be let in. */
  readonly joins = new Map<number, ReportOf<"join">>();
  /** Robots that have said goodbye. */
  readonly departed = new Set<number>();
  /** Counted since the last commit. */
  refusals: Partial<Record<RefusalReason, number>> = {};
  /** Ticks for which the log answered. Silence is measured in these, so a silent server loses no robot. */
  ticks = 0;
  /** The tick of the last news, for the waits that have no single robot to watch. */
  waitingSince = 0;
  readonly #heardAt: Int32Array;
  readonly #orderedAt: Int32Array;
  readonly #send: (order: Order) => void;

  constructor(robots: number, send: (order: Order) => void) {
    this.#heardAt = new Int32Array(robots);
    this.#orderedAt = new Int32Array(robots);
    this.#send = send;
  }

  hear(robot: number): void {
    this.#heardAt[robot] = this.ticks;
  }

  silenceOf(robot: number): number {
    return this.ticks - this.#heardAt[robot];
  }

  /** An order gets a whole tick to be answered before it is repeated. */
  isDueAnOrder(robot: number): boolean {
    return this.ticks - this.#orderedAt[robot] >= 2;
  }

  order(state: MissionState, robot: number, body: OrderBody): void {
    this.#orderedAt[robot] = this.ticks;
    this.reply(state, { robot, session: state.robots[robot].session || "none" }, body);
  }

  reply(state: MissionState, to: Pick<Report, "robot" | "session">, body: OrderBody): void {
    this.#send({
      mission: state.settings.mission,
      robot: to.robot,
      session: to.session,
      horizon: state.horizon,
      ...body,
    });
  }

  count(reason: RefusalReason): void {
    this.refusals[reason] = (this.refusals[reason] ?? 0) + 1;
  }

  refuse(state: MissionState, report: Report, { reason, detail, final = false }: Refusal): void {
    this.count(reason);
    if (detail) this.reply(state, report, { type: "refused", reason: detail, final });
  }

  /** Hands over the counts for a commit. */
  takeRefusals(): Record<string, number> | undefined {
    const { refusals } = this;
    this.refusals = {};
    return Object.keys(refusals).length > 0 ? refusals : undefined;
  }
}
