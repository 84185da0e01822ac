import { expect, test } from "vitest";
import { onDemand, replanAll } from "../../../src/planners/on-demand/planners.ts";
import { scene } from "./scene.ts";

const reasons = (...picture: Parameters<typeof scene>) =>
  onDemand.explain?.(scene(...picture)).robots.map((robot) => robot.reasons);

test("a killed path names who stood on it and who took over", () => {
  expect(reasons("36.g", { model: "turtlebot", facing: { 6: "W" } })).toEqual([
    [
      "The cheapest assignment gives it the goal (3, 0) at a cost of 3 steps.",
      "Its path is killed: robot 6 stands on it and has no goal (a crossover pair).",
      "That goal goes to robot 6, further along.",
      "It stays inactive in this horizon and is a participant again in the next.",
    ],
    [
      "It is assigned no goal: every free goal went to another robot, at no more cost.",
      "It is revived on the killed path of robot 3, with the goal (3, 0) at a cost of 4 steps.",
      "Its path is LLFF to (3, 0); it arrives in this horizon.",
    ],
  ]);
});

test("an order and an offset name who forced them", () => {
  const [first] = reasons("01gg", { model: "turtlebot", facing: { 1: "W" } }) ?? [];
  expect(first).toContain("It goes after robot 1, standing on its path.");
  expect(first.join("\n")).toMatch(/It waits 2 steps at its start: a step sooner, .*robot 1/);
});

test("a robot that is shut in is told by whose paths", () => {
  expect(
    reasons("##1#2# 0.gggg", { remaining: { 1: "S".padStart(33, "H"), 2: "S".padStart(33, "H") } })?.[0].slice(0, 2),
  ).toEqual([
    "It keeps off the long remaining path of robot 1.",
    "It is assigned no goal: it has no known way to a free goal that another robot has not taken.",
  ]);
});

test("a dropped trip names the robot that is nearer", () => {
  expect(reasons(`0${".".repeat(30)}gg4`, { remaining: { 4: "W" } })?.[0]).toContain(
    "Its trip is dropped: robot 4 could finish its path and be there in as few as 2 steps.",
  );
});

test("a robot whose long trip must wait is told so", () => {
  const explanation = onDemand.explain?.({ ...scene(`0${".".repeat(20)}g#g1`), horizon: 129 });
  expect(explanation?.robots[0].reasons[0]).toContain(
    "no goal under 17 steps away is left for it, and longer trips wait",
  );
  expect(explanation?.summary).toContain(
    "Trips of over 17 steps wait: for now, they are assigned only when the horizon is a multiple of 2.",
  );
});

test("an inactivation names the non-participant, whose path is told", () => {
  const [participant, traveller] = reasons("##1# 0.gg", { remaining: { 1: "S" } }) ?? [];
  expect(participant).toContain(
    "It is inactivated: non-participant robot 1 stops at (2, 1) in step 1, before it can get past.",
  );
  expect(traveller).toEqual([
    "It is not a participant: it has 1 step left to its reserved goal (2, 1).",
    "It keeps its remaining path S; it arrives in this horizon.",
  ]);
});

test("the summary tells a skipped round, which replan-all does not have", () => {
  const request = scene("1..g0", { remaining: { 1: "EEE" } });
  expect(onDemand.explain?.(request).summary).toEqual([
    "1 participant and 1 non-participant; 0 free goals and 1 reserved.",
    "The round is skipped: no goal is free.",
    "The horizon is 3 steps long: it ends with the arrival of robot 1.",
  ]);
  expect(replanAll.explain?.(request).summary).toContain("The cheapest assignment has 1 pair and costs 1 step in all.");
});
