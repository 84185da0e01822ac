import { expect, test } from "vitest";
import { hasFailed, isMended, reportHorizon } from "../../cli/replay/horizon-report.ts";
import { describeHorizon } from "../../cli/replay/horizon-text.ts";
import { caseOf, decisionOfCase, formatCase, parseCase } from "../../replay/case.ts";
import { explainDecision } from "../../replay/explain.ts";
import { momentWithOutcome } from "../../replay/moments.ts";
import { replayLog } from "../../replay/replay.ts";
import type { Planner, Timing } from "../../src/planners/planner.ts";
import { logOf } from "../../src/testing/index.ts";
import { mapOf } from "../harness/pictures.ts";
import { identity } from "./support.ts";

const map = mapOf("0.1");

/** Gives each robot its moves. With none, it throws. */
function plannerOf(moves: string[], length = 1): Planner {
  const plan = () => {
    if (moves.length === 0) throw new Error("oops");
    return { length, paths: moves.map((letters, robot) => ({ robot, moves: letters, goal: null })) };
  };
  return { ...identity, timings: ["lockstep", "continuous"], plan };
}

const [colliding, throwing, safe] = [["E", "W"], [], ["E"]].map((moves) => plannerOf(moves));

/** The first horizon, as it comes back from a saved case. */
async function firstHorizon(planner: Planner, timing?: Timing) {
  const { state, plan } = await momentWithOutcome(logOf({ map, starts: map.starts, planner, timing }), 1);
  const decision = decisionOfCase(parseCase(formatCase(caseOf(state, plan)), "case").right);
  const read = { name: "case", step: 0, decision };
  const today = (given?: Planner) => {
    const report = reportHorizon(read, given, {});
    return { fails: hasFailed(report), isMended: isMended(report), text: describeHorizon(read, report) };
  };
  return { decision, today };
}

test.each(["lockstep", "continuous"] as const)("a refused plan fails until it is mended, in %s", async (timing) => {
  const { today } = await firstHorizon(colliding, timing);
  expect(today(colliding)).toMatchObject({ fails: true, isMended: false });
  expect(today(colliding).text).toMatch(/horizon 1 was refused.*refused path.*REFUSED: .* makes the same plan today/s);
  expect(today(safe)).toEqual({ fails: false, isMended: true, text: expect.stringMatching(/Mended: mine/) });
  for (const stillWrong of [throwing, plannerOf(["W"]), plannerOf([""], 0)]) expect(today(stillWrong).fails).toBe(true);
});

test("in continuous timing, a halt or a wrong length mends nothing", async () => {
  const { today } = await firstHorizon(colliding, "continuous");
  expect(today(plannerOf(["HE"], 2)).text).toContain("legal-move: robot 0 gets a halt");
  expect(today(plannerOf(["E"], 2)).text).toContain("the plan has length 2, but its longest path has 1");
});

test("so does a horizon in which the planner threw", async () => {
  const { today, decision } = await firstHorizon(throwing);
  expect([throwing, colliding, safe].map((planner) => today(planner).fails)).toEqual([true, true, false]);
  expect(explainDecision(decision, throwing).summary).toEqual([
    'There is no plan, because the planner "mine" failed: oops',
  ]);
});

test("explain gives the refusal, with or without the planner, and blames no revision", async () => {
  const { decision } = await firstHorizon(colliding);
  for (const planner of [undefined, colliding, safe]) {
    const { summary, caveat, robots } = explainDecision(decision, planner);
    expect(summary[0]).toMatch(/^No robot followed this plan, .* horizon 1 was refused: .* robot 1 meets robot 0/);
    expect(robots[1].reasons).toContain("That would have taken it to (1, 0).");
    expect(caveat).not.toContain("revision");
  }
});

test("a log replays as identical only if the same plan is refused again", async () => {
  const log = logOf({ map, starts: map.starts, planner: colliding });
  const replays = await Promise.all([colliding, throwing, safe].map((planner) => replayLog(log, { planner })));
  expect(replays.map(({ identical }) => identical)).toEqual([true, false, false]);
  await expect(momentWithOutcome(log, 2)).rejects.toThrow("the log holds horizons 1 to 1");
});
