import { expect, test } from "vitest";
import { drawDecision } from "../../replay/draw.ts";
import { View } from "../../src/view.ts";
import { promising } from "./script.ts";

const rows = Array.from({ length: 256 }, (_, y) =>
  y === 200 ? `${".".repeat(202)}g${"#".repeat(53)}` : "?".repeat(256),
);
const robots = [{ id: 0, pose: { x: 199, y: 200, heading: "N" }, remaining: "RFFF", goal: [202, 200] }] as const;
const request = { horizon: 9, seed: 0, model: "turtlebot", view: View.fromRows(rows), robots } as const;
const decision = { planner: promising, request, plan: { length: 1, paths: [] } };

test("a large view is scaled to the terminal without losing a lone goal or robot", () => {
  const lines = drawDecision(decision, { columns: 80 }).split("\n");
  expect(Math.max(...lines.map(({ length }) => length))).toBeLessThanOrEqual(80);
  expect(lines).toContain(` 200 |${".".repeat(49)}og${"#".repeat(13)}|`);
});

test("or it is cropped around a robot, with its path", () => {
  expect(drawDecision(decision, { columns: 25, robot: 0 }).split("\n")).toContain(" 200 | . . . .^0 * * G##|");
});
