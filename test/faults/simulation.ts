import { messageOf } from "../../src/errors.ts";
import { cellAt, headings, neighbourOf } from "../../src/grid.ts";
import { type Scenario, startsOf } from "../../src/mission/simulate.ts";
import { models } from "../../src/motion.ts";
import { builtInPlanners } from "../../src/planners/built-in.ts";
import { mix, type Random, seededRandom } from "../../src/random.ts";
import { endingFailures, logFailures } from "./checks.ts";
import { calm } from "./network.ts";
import { Site } from "./site.ts";
import { troubles } from "./troubles.ts";

/** The longest that a trouble lasts, or a message is late. */
const aftermathMs = 5000;
const patienceMs = 200_000;

/** Two to six robots on a small connected map, often shoulder to shoulder. */
function drawScenario(seed: number, random: Random): Scenario {
  const size = { width: 3 + random.below(6), height: 2 + random.below(5) };
  const free = new Uint8Array(size.width * size.height);
  const cells = [random.below(free.length)];
  free[cells[0]] = 1;
  for (const wanted = free.length * (0.55 + 0.45 * random.fraction()); cells.length < wanted; ) {
    const next = neighbourOf(size, cells[random.below(cells.length)], random.below(4));
    if (free[next] === 0) free[cells[cells.push(next) - 1]] = 1;
  }
  const isHuddled = random.below(2) === 0;
  const starts = Array.from({ length: 2 + random.below(Math.min(5, Math.floor(cells.length / 3))) }, () => {
    const [x, y] = cellAt(size, cells.splice(isHuddled ? 0 : random.below(cells.length), 1)[0]);
    return { x, y, heading: headings[random.below(4)] };
  });
  const planner = builtInPlanners[seed % builtInPlanners.length];
  return { map: { ...size, free }, starts, planner, model: models[seed % 2], seed };
}

/** Puts the vehicles down and starts them. One in eight comes late, and half of those are not even there before. */
function deploy(site: Site, stormMs: number) {
  const { clock, floor, random } = site;
  startsOf(site.scenario).forEach((pose, id) => {
    const moveMs = 40 + random.below(200);
    const isLate = id > 0 && random.below(8) === 0;
    if (!isLate || random.below(2)) floor.place(id, pose, moveMs);
    const arrive = () => {
      if (!floor.bodies.has(id)) {
        const open = [floor.cellOf(pose), ...floor.map.free.keys()].find((cell) => floor.isOpen(cell));
        if (open === undefined) return void clock.after(100, arrive);
        const [x, y] = cellAt(floor.map, open);
        floor.place(id, { ...pose, x, y }, moveMs);
      }
      site.startRobot(id);
    };
    clock.after(random.below(isLate ? stormMs : 100), arrive);
  });
}

/** As a service manager, a standby and an operator would: restarts what has died, and resumes after the storm. */
function supervise(site: Site, dead: ReadonlySet<number>, stormMs: number) {
  if (!site.coordinator && !site.log.isDown) site.startCoordinator();
  for (const id of new Set(site.robots.map((robot) => robot.id))) {
    const processes = site.robots.filter((robot) => robot.id === id);
    if (dead.has(id)) for (const { host } of processes) host.isAlive = false;
    else if (!processes.some(({ host, actor }) => host.isAlive && actor.getSnapshot().status === "active")) {
      site.startRobot(id);
    }
  }
  if (site.clock.nowMs > stormMs && site.state?.status === "paused") void site.coordinator?.command("resume");
  site.clock.after(100 + site.random.below(1200), () => supervise(site, dead, stormMs));
}

/** Runs the mission of one seed through its storm and to its end. `sabotage` breaks something that should be sound. */
export async function simulate(seed: number, sabotage?: (site: Site) => void) {
  const random = seededRandom(mix(seed, 1));
  const stormMs = 1500 + random.below(6000);
  const timing = { joinTimeoutMs: 500, returnTimeoutMs: stormMs + 2 * aftermathMs };
  const site = new Site(drawScenario(seed, random), timing);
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
  const dead = new Set<number>();
  if (random.below(12) === 0) clock.after(random.below(stormMs), () => dead.add(1));
  if (random.below(12) === 0)
    clock.after(random.below(stormMs), () => floor.occupy(random.below(floor.map.free.length)));

  sabotage?.(site);
  deploy(site, stormMs);
  supervise(site, dead, stormMs);
  try {
    await clock.runUntil(() => site.failures.length > 0 || log.state?.ending !== undefined, patienceMs);
    // Whatever is still under way after the end must do no harm either.
    await clock.runUntil(() => site.failures.length > 0, 300);
  } catch (error) {
    site.fail(`crash: ${messageOf(error)}`);
  }
  const failures =
    site.failures.length > 0 ? site.failures : [...(await logFailures(site)), ...endingFailures(site, dead)];
  return { site, struck, failures };
}
