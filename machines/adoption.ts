import type { MissionEvent } from "../src/log/events.ts";
import { withdrawJoin } from "./admission.ts";
import { dispatch, lose, stopRobots } from "./dispatch.ts";
import type { RosterEditor } from "./roster.ts";

/** Acts on a batch that has just been stored. `mustStop` if a pause or an abort came while it was on its way. */
export function adoptEvents(editor: RosterEditor, events: readonly MissionEvent[], mustStop: boolean): void {
  const { mission, roster } = editor;
  editor.enrol();
  roster.waitingSince = roster.ticks;
  for (const event of events) {
    if (event.type === "horizon-planned") {
      const ids = mission.settings.timing
        ? event.paths.flatMap(({ robot, moves }) => (moves ? robot : []))
        : mission.robots.map(({ id }) => id);
      dispatch(editor, ids, mustStop);
    } else if (event.type === "robot-gone") {
      // It looked around where it stands no more.
      withdrawJoin(editor, event.robot);
      const isLost = editor.members[event.robot].phase === "lost";
      editor.update(event.robot, { sinceGone: { horizon: mission.horizon } }, isLost ? "dismiss" : undefined);
    } else if (event.type === "robot-retired") {
      withdrawJoin(editor, event.robot);
      if (editor.members[event.robot].phase === "ready")
        lose(editor, event.robot, { reason: "an operator retired it" });
    }
  }
  if (events.some(({ type }) => type === "robot-retired" || type === "robot-lost" || type === "keep-out-added")) {
    stopRobots(editor, (id) => mission.robots[id].isRecalled === true);
  }
}

/** The operator's word that a robot's process is dead. */
export function release(editor: RosterEditor, id: number): void {
  withdrawJoin(editor, id);
  if (editor.next.robots[id]?.presence === "present") lose(editor, id, { reason: "an operator released it" });
}
