import { messageOf } from "../../src/errors.ts";
import { robotsLandedAtDocks } from "../../src/mission/batteries.ts";
import { startsOf } from "../../src/mission/simulate.ts";
import { mix, seededRandom } from "../../src/random.ts";
import { logFailures } from "./checks.ts";
import { applicants, endingFailures, noRobots } from "./ending.ts";
import { drawMission } from "./missions.ts";
import { calm } from "./network.ts";
import { takeAway } from "./operator.ts";
import { Site } from "./site.ts";
import { troubles } from "./troubles.ts";

/** The longest that a trouble lasts, or a message is late. */
const aftermathMs = 5000;
const patienceMs = 200_000;

/** Puts the vehicles down and starts them. One in eight comes late, and half of those are not even there before. */
function deploy(site: Site, stormMs: number) {
  const { clock, floor, random } = site;
  startsOf(site.scenario).forEach((pose, id) => {
    const moveMs = 40 + random.below(200);
    const isLate = id > 0 && random.below(8) === 0;
    if (!isLate || random.below(2)) floor.place(id, pose, moveMs);
    clock.after(
      random.below(isLate ? stormMs : 100),
      () => site.offDuty.has(id) || site.putDown(id, floor.cellOf(pose)),
    );
  });
}

/** As a service manager, a standby and an operator would: restarts what has died, and resumes after the storm. */
function supervise(site: Site, stormMs: number) {
  if (!site.coordinator && !site.log.isDown) site.startCoordinator();
  for (const id of new Set(site.robots.map((robot) => robot.id))) {
    const processes = site.robots.filter((robot) => robot.id === id);
    if (site.offDuty.has(id)) continue;
    if (!processes.some(({ host, actor }) => host.isAlive && actor.getSnapshot().status === "active")) {
      site.startRobot(id);
    }
  }
  if (site.clock.nowMs > stormMs && site.state?.status === "paused") void site.coordinator?.command("resume");
  const isLate = site.clock.nowMs > stormMs + 2 * aftermathMs;
  // One that left at a dock is waited for without end, as its battery may be being changed.
  for (const { id } of isLate && site.state ? robotsLandedAtDocks(site.state) : []) {
    if (site.offDuty.has(id) && site.floor.bodies.has(id)) takeAway(site, id);
  }
  const isUnstarted = isLate && site.log.events("robot-joined").length === 0;
  if (isUnstarted && site.state && applicants(site).length === 0) void site.coordinator?.command("abort", noRobots);
  site.clock.after(100 + site.random.below(1200), () => supervise(site, stormMs));
}

/** Runs the mission of one seed through its storm and to its end. `sabotage` breaks something that should be sound. */
export async function simulate(seed: number, sabotage?: (site: Site) => void) {
  const random = seededRandom(mix(seed, 1));
  const stormMs = 1500 + random.below(6000);
  const outlastingMs = stormMs + 2 * aftermathMs;
  const { scenario, traits } = drawMission(seed, random);
  const site = new Site(scenario, {
    joinTimeoutMs: 500,
    returnTimeoutMs: outlastingMs,
    blockedTimeoutMs: outlastingMs,
  });
  const { clock, floor, log, network } = site;
  const share = (most: number) => most * Math.min(1, Math.max(0, 1.5 * random.fraction() - 0.25));
  network.weather = { loss: share(0.3), doubling: share(0.3), late: share(0.2), lateMs: random.below(aftermathMs) };
  log.latencyMs = random.below(4) ? 5 : 200;
  log.writeMs = random.below(10) ? 0 : 400;
  clock.after(stormMs, () => {
    network.weather = calm;
    for (const body of floor.bodies.values()) body.moveMs = Math.min(body.moveMs, 100);
  });

  // A few kinds at a time, many times each, find more than a little of everything.
  const kinds = Object.keys(troubles);
  const chosen = Array.from({ length: 1 + random.below(6) }, () => kinds[random.below(kinds.length)]);
  const struck: string[] = [];
  for (let count = 2 + random.below(12); count > 0; count--) {
    const kind = chosen[random.below(chosen.length)];
    clock.after(random.below(stormMs), () => struck.push(kind) && troubles[kind](site));
  }
  if (random.below(12) === 0)
    clock.after(random.below(stormMs), () => floor.occupy(random.below(floor.map.free.length)));

  sabotage?.(site);
  deploy(site, stormMs);
  supervise(site, stormMs);
  try {
    await clock.runUntil(() => site.failures.length > 0 || log.state?.ending !== undefined, patienceMs);
    // Whatever is still under way after the end must do no harm either.
    await clock.runUntil(() => site.failures.length > 0, 300);
  } catch (error) {
    site.fail(`crash: ${messageOf(error)}`);
  }
  const failures = site.failures.length > 0 ? site.failures : [...(await logFailures(site)), ...endingFailures(site)];
  return { site, traits, struck, failures };
}
