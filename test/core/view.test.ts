import fc from "fast-check";
import { expect, test } from "vitest";
import { toCells, toMetres } from "../../src/frame.ts";
import type { LocalView } from "../../src/log/events.ts";
import { fuseView } from "../../src/mission/fuse.ts";
import { localViewOf } from "../../src/mission/sensing.ts";
import { World } from "../../src/mission/world.ts";
import { CellState, View } from "../../src/view.ts";
import { mapOf } from "../harness/pictures.ts";

test("every version of a view keeps its cells, whichever was edited or read last", () => {
  const edit = fc.tuple(fc.nat(), fc.array(fc.tuple(fc.nat(11), fc.constantFrom(...Object.values(CellState)))));
  fc.assert(
    fc.property(fc.array(edit), fc.array(fc.nat(), { minLength: 5 }), (edits, reads) => {
      const versions = [{ view: View.unexplored({ width: 4, height: 3 }), plain: Array(12).fill(0) }];
      for (const [base, changes] of edits) {
        const { view, plain } = versions[base % versions.length];
        const copy = [...plain];
        const edited = view.edit((editor) => {
          for (const [index, state] of changes) {
            editor.set(index, state);
            copy[index] = state;
          }
        });
        versions.push({ view: edited, plain: copy });
      }
      for (const read of reads) {
        const { view, plain } = versions[read % versions.length];
        expect([...view.cells()]).toEqual(plain);
        expect([...view.goals()]).toEqual(plain.flatMap((state, index) => (state === CellState.goal ? [index] : [])));
        expect(view.counts.covered).toBe(plain.filter((state) => state === CellState.covered).length);
      }
    }),
    { seed: 1 },
  );
});

test("an edit that throws leaves the view as it was", () => {
  const view = View.fromRows(["?g"]);
  expect(() =>
    view.edit((editor) => {
      editor.set(0, CellState.covered);
      throw new Error("halfway");
    }),
  ).toThrow("halfway");
  expect(view.rows()).toEqual(["?g"]);
});

test("a robot sees another as an obstacle, and covered overrides that in either order", () => {
  const map = mapOf("... ..# .01");
  const world = new World(map);
  for (const [id, pose] of map.starts.entries()) world.place(id, pose);
  const [first, second] = map.starts.map((pose, id) => localViewOf(map, pose, [world.observe(id)]));
  const fused = (...views: LocalView[]) =>
    View.unexplored(map)
      .edit((editor) => {
        for (const view of views) fuseView(map, editor, view);
      })
      .rows();
  expect(fused(first)).toEqual(["???", "?g?", "g.#"]);
  expect(fused(first, second)).toEqual(["???", "?g#", "g.."]);
  expect(fused(second, first)).toEqual(fused(first, second));
});

test("a frame turns the grid about its lower-left corner", () => {
  const [frame, size] = [
    { cellMetres: 2, originX: 10, originY: 20, yaw: Math.PI / 2 },
    { width: 4, height: 3 },
  ];
  const point = toMetres(frame, size, [1, 2]);
  expect(point).toEqual({ x: expect.closeTo(9), y: expect.closeTo(23) });
  expect(toCells(frame, size, point)).toEqual({ x: expect.closeTo(1), y: expect.closeTo(2) });
});
