import { expect, test } from "vitest";
import { requestOf } from "../../src/mission/request.ts";
import { Script } from "../replay/script.ts";

const withMemo = () => new Script("0... ...1").plan({ 0: "E", 1: "W" }).but({ memo: "kept" });

test("the planner gets its memo back after a horizon that went as planned", () => {
  expect(requestOf(withMemo().follow().state).memo).toBe("kept");
});

test.each([
  ["a fault", (script) => script.view(0, { done: 0, fault: { kind: "blocked", message: "a box", cell: [1, 0] } })],
  [
    "a fault at the end of a whole path",
    (script) => script.view(0, { fault: { kind: "off-path", message: "pushed" } }),
  ],
  ["a path cut short", (script) => script.view(0, { done: 0 })],
  ["a loss", (script) => script.lose(0, [0, 0], [1, 0])],
  ["a join", (script) => script.join(0, { x: 0, y: 1, heading: "E" })],
  ["a new keep-out", (script) => script.add({ type: "keep-out-added", horizon: 2, cells: [[3, 0, 1]] })],
])("the memo is dropped after %s", (_name, surprise) => {
  expect(requestOf(surprise(withMemo()).follow().state).memo).toBeUndefined();
});
