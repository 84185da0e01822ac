import type { Outcome } from "../src/log/events.ts";
import { clearanceOf, trafficOf } from "../src/mission/traffic.ts";
import { halt } from "../src/motion.ts";
import type { OrderBody } from "./protocol.ts";
import { isAwaited, type Loss, type RosterEditor } from "./roster.ts";

/** Has these robots begin the moves that the log holds for them. With `isStopping`, they are only asked for their views. */
export function dispatch(editor: RosterEditor, ids: readonly number[], isStopping: boolean): void {
  const { mission, roster } = editor;
  if (ids.length > 0) roster.movedAt = roster.ticks;
  if (!mission.settings.timing) {
    editor.traffic = trafficOf(mission);
    roster.isDisrupted = isStopping;
  }
  for (const id of ids) {
    const { following, isRecalled } = mission.robots[id];
    if (following === "") continue;
    const lane = editor.traffic[id];
    const cleared = lane ? clearanceOf(lane, () => 0) : following.length;
    const start = {
      done: 0,
      cleared,
      isStopping: isStopping || isRecalled === true,
      hasReported: false,
      orderedAt: roster.ticks,
    };
    editor.update(id, start, motionOf(following, 0, cleared));
    if (isAwaited(editor.members[id])) repeatOrder(editor, id);
    else roster.isDisrupted = true;
  }
}

/** A halt needs no clearance. */
function motionOf(following: string, done: number, cleared: number): "clear" | "hold" {
  let next = done;
  while (following[next] === halt) next++;
  return next < cleared || next >= following.length ? "clear" : "hold";
}

/** Tells an awaited robot what it should be doing now. */
export function repeatOrder(editor: RosterEditor, id: number): void {
  editor.order(id, orderFor(editor, id));
}

function orderFor({ mission, members, traffic }: RosterEditor, id: number): OrderBody {
  const { pose, following } = mission.robots[id];
  // A robot that has looked ignores a stop of the same horizon.
  if (following === halt) return { type: "look", width: mission.view.width, height: mission.view.height };
  if (members[id].isStopping) return { type: "stop" };
  return {
    type: "follow",
    from: pose,
    moves: following,
    cleared: members[id].cleared,
    watched: traffic[id]?.watched ?? false,
  };
}

/** Notes a robot's progress, and clears the robots that waited for it. */
export function advance(editor: RosterEditor, id: number, done: number): void {
  const { mission, roster, traffic } = editor;
  const member = editor.members[id];
  const lane = traffic[id];
  const { following } = mission.robots[id];
  if (done > member.done) {
    editor.update(id, { done }, isAwaited(member) ? motionOf(following, done, member.cleared) : undefined);
    roster.movedAt = roster.ticks;
  }
  if (!lane) return;
  const doneBy = (robot: number): number => editor.members[robot].done;
  // It waits for nothing but a cell where a lost robot may be, so only a new plan helps.
  const isAtDeadEnd =
    lane.barrier < following.length &&
    done >= lane.barrier &&
    !lane.gates.some((gate) => gate.move <= lane.barrier && doneBy(gate.leader) < gate.done);
  if (isAtDeadEnd) roster.isDisrupted = true;
  if (done <= member.done || lane.followers.length === 0 || roster.isDisrupted) return;
  for (const follower of lane.followers) {
    const waiting = editor.members[follower];
    const cleared = clearanceOf(traffic[follower] as typeof lane, doneBy);
    if (!isAwaited(waiting) || cleared <= waiting.cleared) continue;
    editor.update(follower, { cleared }, motionOf(mission.robots[follower].following, waiting.done, cleared));
    repeatOrder(editor, follower);
  }
}

/** Has the awaited robots, or those that `isMeant`, stop at their next cells. */
export function stopRobots(editor: RosterEditor, isMeant: (id: number) => boolean = () => true): void {
  for (const { id } of editor.mission.robots) {
    if (!isAwaited(editor.members[id]) || editor.members[id].isStopping || !isMeant(id)) continue;
    editor.update(id, { isStopping: true });
    editor.roster.isDisrupted = true;
    repeatOrder(editor, id);
  }
}

export function lose(editor: RosterEditor, id: number, loss: Loss): void {
  const member = editor.members[id];
  if (member.loss) return;
  // Nobody waits for a robot that has reported or has no path, so the others can finish the horizon.
  if (isAwaited(member)) editor.roster.isDisrupted = true;
  editor.update(id, { loss }, "lose");
}

/** Also to lost and absent robots, which may be able to hear. */
export function sendEnd(editor: RosterEditor): void {
  const { robots, status } = editor.mission;
  for (const { id } of robots)
    if (!editor.members[id].bye) editor.order(id, { type: "end", status: status as Outcome });
}
