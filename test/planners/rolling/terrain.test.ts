import fc from "fast-check";
import { expect, test } from "vitest";
import { LoadField } from "../../../src/planners/rolling/load-field.ts";
import { surveyWork } from "../../../src/planners/rolling/survey.ts";
import { Terrain } from "../../../src/planners/rolling/terrain.ts";
import { CellState, View } from "../../../src/view.ts";

test("a terrain that has shown other versions, guesses and pretences is the same as a new one", () => {
  const size = { width: 5, height: 3 };
  const edit = fc.tuple(fc.nat(), fc.array(fc.tuple(fc.nat(14), fc.constantFrom(...Object.values(CellState)))));
  const holds = (edits: [number, [number, CellState][]][], reads: number[]) => {
    const views = [View.unexplored(size), View.unexplored(size)];
    for (const [base, changes] of edits) {
      views.push(views[base % views.length].edit((editor) => changes.map((change) => editor.set(...change))));
    }
    const reused = new Terrain(size);
    for (const read of reads) {
      const [view, fresh] = [views[read % views.length], new Terrain(size)];
      reused.show(view);
      fresh.show(view);
      expect(reused.ground).toEqual(fresh.ground);
      for (const goal of view.goals().slice(0, 1)) reused.pretend(reused.fromViewIndex(goal), CellState.obstacle);
      surveyWork(reused, view, 1);
    }
  };
  fc.assert(fc.property(fc.array(edit), fc.array(fc.nat(), { minLength: 5 }), holds), { seed: 1 });
});

test("a view names the cells that were edited since another version, and no others", () => {
  const first = View.fromRows(["gggg"]);
  const second = first.edit((editor) => editor.set(1, CellState.covered));
  const third = second.edit((editor) => editor.set(3, CellState.covered));
  expect(third.changesSince(first)?.sort()).toEqual([1, 3]);
  expect(first.changesSince(second)).toEqual([1]);
  expect(first.changesSince(first)).toEqual([]);
  expect(first.changesSince(View.fromRows(["gggg"]))).toBeUndefined();
});

test("a view lists a few goals among many cells in order", () => {
  const view = View.unexplored({ width: 30, height: 30 }).edit((editor) => {
    for (const index of [700, 5, 90]) editor.set(index, CellState.goal);
  });
  expect([...view.goals()]).toEqual([5, 90, 700]);
});

test("the loads in the manual's example of rebalancing", () => {
  const room = (id: number, work: number) => {
    return { id, x: 8 * id, y: 0, hasWorkCells: true, work, borders: [{ to: 1 - id, width: 1, length: 8 }] };
  };
  const field = new LoadField([room(0, 12), room(1, 64)]);
  for (const district of [0, 0, 0, 0, 1]) field.addRobot(district, 0);
  field.solve();
  expect([...field.loads].map(Math.round)).toEqual([12, 30]);
  field.removeRobot(0, 0);
  field.addRobot(1, 8);
  field.solve();
  expect([...field.loads].map(Math.round)).toEqual([12, 24]);
});
