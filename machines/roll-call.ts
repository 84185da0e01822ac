import type { Outcome } from "../src/log/events.ts";
import type { CoordinatorContext } from "./coordinator-context.ts";

/** Whether `ticks` of the roster's clock add up to a timeout. */
export function hasElapsed({ timing }: CoordinatorContext, ticks: number, timeoutMs: number): boolean {
  return ticks * timing.tickMs > timeoutMs;
}

/** Gives up the robots that have left or been silent for too long, and repeats orders that may have been lost. */
export function callRoll(context: CoordinatorContext): void {
  const { mission, roster, gathering, timing } = context;
  roster.ticks++;
  // The gathering of a batch in flight is closed; its successor starts once the batch is stored.
  if (context.pending?.gathering) return;
  const watchesIdleRobots = Number.isFinite(timing.robotTimeoutMs);
  for (const { id, presence } of mission.robots) {
    const isSilent = hasElapsed(context, roster.silenceOf(id), timing.robotTimeoutMs);
    if (presence !== "present") {
      if (isSilent) roster.joins.delete(id);
    } else if (roster.departed.delete(id)) {
      gathering.lose(id, "its process shut down");
    } else if (isSilent) {
      gathering.lose(id, `silent for ${timing.robotTimeoutMs / 1000} s`);
    } else if (roster.isDueAnOrder(id) && !gathering.losses.has(id)) {
      if (gathering.awaited.has(id)) roster.order(mission, id, gathering.orderFor(id));
      else if (watchesIdleRobots) roster.order(mission, id, { type: "ping" });
    }
  }
  // Robots that wait to be let in are pinged too, so that they know the coordinator is there.
  if (roster.ticks % 2 === 0) for (const join of roster.joins.values()) roster.reply(mission, join, { type: "ping" });
}

export function sendOrders({ mission, roster, gathering }: CoordinatorContext): void {
  for (const id of gathering.awaited) roster.order(mission, id, gathering.orderFor(id));
}

/** Also to lost and absent robots, which may be able to hear. */
export function sendEnd({ mission, roster }: CoordinatorContext): void {
  for (const { id } of mission.robots) {
    if (!roster.departed.has(id)) roster.order(mission, id, { type: "end", status: mission.status as Outcome });
  }
}
