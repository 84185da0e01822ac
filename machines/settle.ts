import { type Cell, cellOf, formatCell, indexOf, type Pose } from "../src/grid.ts";
import type { MissionEvent } from "../src/log/events.ts";
import { censusOf } from "../src/mission/census.ts";
import { holderOf } from "../src/mission/reservations.ts";
import type { RobotState } from "../src/mission/state.ts";
import { posesAlong } from "../src/motion.ts";
import { CellState } from "../src/view.ts";
import { withdrawJoin } from "./admission.ts";
import { lose } from "./dispatch.ts";
import { sightingsOf } from "./gathering.ts";
import type { Loss, RosterEditor } from "./roster.ts";

/** Turns what was gathered into the horizon's input events, in robot order whatever order it came in. */
export function settle(editor: RosterEditor): MissionEvent[] {
  const { mission } = editor;
  const horizon = mission.horizon + 1;
  for (const { id, dismissal } of censusOf(mission.robots).retiring > 0 ? mission.robots : []) {
    if (dismissal === "retired" && editor.members[id].phase === "ready")
      lose(editor, id, { reason: "an operator retired it" });
  }
  const ids = editor.takeNews();
  const floor = new Floor(editor);
  for (const id of ids) {
    const { view, loss } = editor.members[id];
    const clash = view?.fault?.kind === "off-path" && !loss && floor.claim(id, view.pose);
    if (clash) lose(editor, id, { cells: [cellOf(view.pose)], reason: `off-path: ${clash}` });
  }

  const events: MissionEvent[] = [];
  for (const robot of ids) {
    const { view, loss, join } = editor.members[robot];
    if (view) events.push(view.horizon === horizon ? view : { ...view, horizon });
    if (loss)
      events.push({ type: "robot-lost", horizon, robot, cells: floor.possibleCells(robot, loss), reason: loss.reason });
    const clash = join && floor.claim(robot, join.pose);
    if (clash) {
      editor.refuse(join, { reason: "cannot-join", detail: clash });
      withdrawJoin(editor, robot);
    } else if (join) {
      const { session, frame, pose, senses } = join;
      events.push(
        { type: "robot-joined", horizon, robot, session, pose, frame, senses },
        { type: "view-reported", horizon, robot, done: 0, ...sightingsOf(mission, join, senses) },
      );
    }
  }
  // Only now, since the floor tells where each robot is by its news.
  for (const robot of ids) {
    const { join } = editor.members[robot];
    editor.update(robot, { view: undefined, loss: undefined, join: undefined, done: 0 }, join && "admit");
  }
  return events;
}

/** Who is where as a horizon is settled. Robots that kept to their paths come first, so a clash is laid on the other. */
class Floor {
  readonly #editor: RosterEditor;
  readonly #claims = new Map<number, number>();
  #onPlan: RobotState[] | undefined;

  constructor(editor: RosterEditor) {
    this.#editor = editor;
  }

  /** Takes the cell for a robot that came there by no plan, or says why it cannot have it. */
  claim(robot: number, { x, y }: Pose): string | undefined {
    const { view } = this.#editor.mission;
    const holder = this.#holderOf([x, y], robot);
    const other = holder?.id ?? this.#claims.get(indexOf(view, x, y));
    if (other !== undefined)
      return `robot ${other} ${holder?.following ? "is cleared for" : "stands at"} ${formatCell([x, y])}`;
    if (view.stateAt(x, y) === CellState.keptOut) return `${formatCell([x, y])} is off limits`;
    this.#claims.set(indexOf(view, x, y), robot);
    return undefined;
  }

  /**
   * A lost robot is not where another one stands by plan: it had left that cell, or was never cleared to enter it.
   * It may yet enter the cell of one that strayed or joined there, once that has moved on.
   */
  possibleCells(robot: number, loss: Loss): Cell[] {
    const { mission } = this.#editor;
    const { pose, following } = mission.robots[robot];
    const { view, done } = this.#editor.members[robot];
    const cells = loss.cells ?? (view ? [view.pose] : posesAlong(pose, following).slice(done)).map(cellOf);
    const distinct = [...new Map(cells.map((cell) => [indexOf(mission.view, ...cell), cell])).values()];
    const possible = mission.settings.timing ? distinct : distinct.filter((cell) => !this.#holderOf(cell, robot));
    return possible.length > 0 ? possible : distinct;
  }

  #holderOf(cell: Cell, except: number): RobotState | undefined {
    this.#onPlan ??= this.#editor.mission.robots.flatMap((robot) => {
      const { view, loss } = this.#editor.members[robot.id];
      if (robot.presence !== "present" || loss || view?.fault?.kind === "off-path") return [];
      return view ? { ...robot, pose: view.pose, following: "" } : robot;
    });
    return holderOf(this.#onPlan, cell, except, true);
  }
}
