import { expect, test } from "vitest";
import type { Order } from "../../machines/protocol.ts";
import { simulate } from "./simulation.ts";
import type { Site } from "./site.ts";
import { troubles } from "./troubles.ts";

function seedsFrom(first: number, count: number) {
  return Array.from({ length: count }, (_, offset) => first + offset);
}

test.each([1, 101, 201])("the hundred missions from seed %i survive their faults", async (first) => {
  const met = new Set<string>();
  for (const seed of seedsFrom(first, 100)) {
    const { failures, struck } = await simulate(seed);
    expect(failures, `npm run test:faults -- 1 ${seed}`).toEqual([]);
    for (const kind of struck) met.add(kind);
  }
  expect([...met].sort()).toEqual(Object.keys(troubles).sort());
});

test("one seed always gives the same log", async () => {
  const hashOf = async (seed: number) => (await simulate(seed)).site.state.head.hash;
  for (const seed of seedsFrom(1, 6)) expect(await hashOf(seed)).toBe(await hashOf(seed));
});

function forgeOrders(change: (order: Order & { type: "follow" }) => object) {
  return ({ network }: Site) => {
    network.intercept = (text) => {
      const message = JSON.parse(text);
      return message.type === "follow" ? JSON.stringify({ ...message, ...change(message) }) : text;
    };
  };
}

function forgeReports(change: (text: string) => string | undefined) {
  return ({ network }: Site) => {
    network.intercept = (text, subject) => (subject.endsWith("report") ? change(text) : text);
  };
}

/** Has each robot forget its last move once it is made, as a process that kept its session through a restart would. */
function forgetMoves(site: Site) {
  site.clock.after(50, () => forgetMoves(site));
  for (const { actor } of site.robots) {
    const { task } = actor.getSnapshot().context;
    if (task.done > 0 && task.done < task.moves.length) Object.assign(task, { done: task.done - 1 });
  }
}

/** A planner whose answer depends on more than its request. */
function planByWhim(site: Site) {
  const { planner } = site.scenario;
  const plan: typeof planner.plan = (request) => (site.state.ending ? { length: 0, paths: [] } : planner.plan(request));
  Object.assign(site.scenario, { planner: { ...planner, plan } });
}

/** The verifier is given a map of walls alone, while the robots keep their floor. */
function showOtherMap({ scenario }: Site) {
  Object.assign(scenario, { map: { ...scenario.map, free: scenario.map.free.map(() => 0) } });
}

test.each([
  ["robots that need no clearance", /^collision/, forgeOrders(({ moves }) => ({ cleared: moves.length }))],
  ["paths that are not the stored ones", /^unstored/, forgeOrders(({ moves }) => ({ moves: `H${moves}`, cleared: 2 }))],
  ["robots that forget a move", /^repeated/, forgetMoves],
  ["a log that forgets writes", /^lost/, ({ log }: Site) => Object.assign(log, { defect: "forgets writes" })],
  ["a log without fencing", /^damaged/, ({ log }: Site) => Object.assign(log, { defect: "does not fence" })],
  [
    "robots that never get to join",
    /^unfinished/,
    forgeReports((text) => (text.includes('"join"') ? undefined : text)),
  ],
  [
    "robots that see walls everywhere",
    /^uncovered/,
    forgeReports((text) => text.replace(/"free":(.*?),"obstacles":\[\]/, '"free":[],"obstacles":$1')),
  ],
  ["a map that the log does not fit", /^verify/, showOtherMap],
  ["a planner with whims", /^replay/, planByWhim],
])("the checks catch %s", async (_, failure, sabotage) => {
  let isCaught = false;
  for (let seed = 1; seed <= 200 && !isCaught; seed++) {
    isCaught = (await simulate(seed, sabotage)).failures.some((text) => failure.test(text));
  }
  expect(isCaught).toBe(true);
});
