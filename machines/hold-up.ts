import { leavingStepsOf, stepsOfHovering } from "../src/mission/hovering.ts";
import { stepMsOf } from "../src/mission/waiting.ts";
import { lose } from "./dispatch.ts";
import { awaitedCount, type RosterEditor } from "./roster.ts";

/** No robot has made a move for this long, so the log's steps no longer tell the time. The first part is for messages. */
const [graceMs, graceSteps] = [2000, 3];

/** Counts the time for which copters hover behind robots that get nowhere, and gives those up before it is too late. */
export function watchHoldUp(editor: RosterEditor, tickMs: number): void {
  const { mission, roster } = editor;
  const { battery, model, speeds = [] } = mission.settings;
  if (!battery || model !== "quadcopter" || awaitedCount(roster) === 0) return;
  const { ticks, movedAt, holdUp } = roster;
  const stepMs = stepMsOf(mission);
  if ((ticks - movedAt) * tickMs <= graceMs + (graceSteps * stepMs) / Math.min(1, ...speeds)) return;
  const heldMs = (holdUp?.heldMs ?? 0) + (ticks - Math.max(movedAt, holdUp?.countedAt ?? 0)) * tickMs;
  roster.holdUp = { heldMs, countedAt: ticks };
  const isDue = (id: number): boolean => editor.members[id].phase === "moving";
  if (heldMs < (stepsOfHovering(mission, isDue) - leavingStepsOf(mission)) * stepMs) return;
  for (const { id } of mission.robots)
    if (isDue(id)) lose(editor, id, { reason: "it held up copters that could hover no longer" });
}
