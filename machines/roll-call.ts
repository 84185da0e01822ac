import { isInside } from "../src/grid.ts";
import { isCharging } from "../src/mission/batteries.ts";
import { withdrawJoin } from "./admission.ts";
import type { CoordinatorTiming } from "./coordinator-context.ts";
import { lose, repeatOrder } from "./dispatch.ts";
import { watchHoldUp } from "./hold-up.ts";
import type { ReportOf } from "./protocol.ts";
import { isAwaited, type Loss, type RosterEditor } from "./roster.ts";

/** Gives up the robots that have left or been silent for too long, and repeats orders that may have been lost. */
export function callRoll(editor: RosterEditor, { tickMs, robotTimeoutMs }: CoordinatorTiming): void {
  const ticks = ++editor.roster.ticks;
  const repeatTicks = Math.max(2, Math.floor(spacingMsOf(editor, robotTimeoutMs) / tickMs));
  for (const { id } of editor.mission.robots) {
    const member = editor.members[id];
    const isSilent = (ticks - member.heardAt) * tickMs > robotTimeoutMs;
    if (member.join) {
      if (isSilent) withdrawJoin(editor, id);
      // So that it knows that the coordinator is there.
      else if (ticks % 2 === 0) editor.reply(member.join, { type: "ping" });
    } else if (member.phase !== "ready" && !isAwaited(member)) continue;
    else if (member.bye) {
      lose(editor, id, farewellOf(editor, member.bye));
      editor.update(id, { bye: undefined });
    } else if (isSilent) {
      const reason = member.isAheadOfLog
        ? "it is ahead of the log, which may have been restored from an older copy"
        : `silent for ${robotTimeoutMs / 1000} s`;
      lose(editor, id, { reason });
    } else if (ticks - member.orderedAt < repeatTicks) continue;
    else if (isAwaited(member)) repeatOrder(editor, id);
    else if (Number.isFinite(robotTimeoutMs))
      editor.order(id, { type: "ping", ...(isCharging(editor.next, id) && { charging: true }) });
  }
  watchHoldUp(editor, tickMs);
}

/**
 * In continuous timing nearly every robot is awaited all the time, so repeats and their answers would be most of a large
 * fleet's messages. A lost message holds up only its own robot, so they can be further apart: up to a quarter of the
 * five seconds after which a robot stops, and an eighth of the silence after which it is lost.
 */
function spacingMsOf({ mission }: RosterEditor, robotTimeoutMs: number): number {
  return mission.settings.timing ? Math.min(2.5 * mission.robots.length, 1250, robotTimeoutMs / 8) : 0;
}

function farewellOf({ mission }: RosterEditor, { cells, fault }: ReportOf<"bye">): Loss {
  const reason = fault ? `${fault.kind}: ${fault.message}` : "its process shut down";
  return { reason, cells: cells?.every(([x, y]) => isInside(mission.view, x, y)) ? cells : undefined };
}
