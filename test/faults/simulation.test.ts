import { expect, test } from "vitest";
import type { Order } from "../../machines/protocol.ts";
import type { Scenario } from "../../src/mission/simulate.ts";
import { builtInPlanners } from "../../src/planners/built-in.ts";
import { simulate } from "./simulation.ts";
import type { Site } from "./site.ts";
import { troubles } from "./troubles.ts";

function seedsFrom(first: number, count: number) {
  return Array.from({ length: count }, (_, offset) => first + offset);
}

test("the first missions survive their faults, and have every kind of trouble and every trait between them", async () => {
  const met = new Set<string>();
  for (const seed of seedsFrom(1, 200)) {
    const { failures, struck, traits } = await simulate(seed);
    expect(failures, `npm run test:faults -- 1 ${seed}`).toEqual([]);
    for (const kind of [...struck, ...traits]) met.add(kind);
  }
  const traits = [
    "large fleet",
    "return",
    "transit",
    "weak batteries",
    "wrong prior",
    "partial prior",
    "right prior",
    "recheck hidden",
  ];
  const ways = builtInPlanners.flatMap(({ name, timings = ["lockstep"] }) => timings.map((way) => `${name} in ${way}`));
  expect([...Object.keys(troubles), ...traits, ...ways].filter((kind) => !met.has(kind))).toEqual([]);
}, 600_000);

test("no way back leads through a keep-out that a robot is still crossing", async () => {
  const { failures, struck, traits } = await simulate(1740);
  expect([...struck, ...traits]).toEqual(expect.arrayContaining(["keep-out", "batteries"]));
  expect(failures).toEqual([]);
});

test.each([
  ["a robot that is lost on its way home after the mission gave up is waited for", 4706],
  ["charge gained in passing a dock does not hide a weak battery's drain", 9194],
])("%s", async (_name, seed) => {
  expect((await simulate(seed)).failures).toEqual([]);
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

/** The coordinator runs with other choices than those that the checks hold it to, among people. */
function withhold(choices: Partial<Scenario>) {
  return (site: Site) => {
    site.clock.after(300, () => troubles["people stand where nobody has looked"](site));
    const start = site.startCoordinator.bind(site);
    site.startCoordinator = () => {
      const asked = { ...site.scenario };
      Object.assign(site.scenario, choices);
      const coordinator = start();
      Object.assign(site.scenario, asked);
      return coordinator;
    };
  };
}

function confirmAnything(site: Site) {
  site.clock.after(50, () => confirmAnything(site));
  for (const coordinator of site.coordinators) coordinator.operate = async () => undefined;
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
  ["a coordinator that never looks again", /^mistaken/, withhold({ recheck: "none" })],
  ["one that looks again too soon", /^mistaken/, withhold({ recheckAfterSeconds: 0 })],
  ["one that brings no robot back", /^away/, withhold({ returns: false })],
  ["one that waits for nobody", /^hasty/, ({ timing }: Site) => Object.assign(timing, { returnTimeoutMs: 0 })],
  ["one that confirms commands without storing them", /^unlogged/, confirmAnything],
])("the checks catch %s", async (_, failure, sabotage) => {
  let isCaught = false;
  for (let seed = 1; seed <= 200 && !isCaught; seed++) {
    isCaught = (await simulate(seed, sabotage)).failures.some((text) => failure.test(text));
  }
  expect(isCaught).toBe(true);
});

test("robots that share a dock do not take turns at it for ever while lost robots shut off the last goal", async () => {
  const { site, failures } = await simulate(93_820);
  expect(failures).toEqual([]);
  expect(site.state.ending?.reason).toMatch(/^no trip to 1 cell was found .* robot 0 is lost/);
});
