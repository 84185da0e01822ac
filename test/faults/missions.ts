import { cellAt, headings, neighbourOf } from "../../src/grid.ts";
import { recheckModes } from "../../src/log/events.ts";
import type { GridMap } from "../../src/maps/grid-map.ts";
import type { Scenario } from "../../src/mission/simulate.ts";
import { models } from "../../src/motion.ts";
import { builtInPlanners } from "../../src/planners/built-in.ts";
import { mix, type Random, seededRandom } from "../../src/random.ts";

function pick<Item>(random: Random, items: readonly Item[]) {
  return items[random.below(items.length)];
}

/** A rectangle of up to three cells a side. */
export function drawArea({ width, height }: GridMap, random: Random) {
  const [x, y] = [random.below(width), random.below(height)];
  const length = 1 + random.below(Math.min(3, width - x));
  return Array.from({ length: 1 + random.below(Math.min(3, height - y)) }, (_, row) => [x, y + row, length] as const);
}

const priors: Record<string, (map: GridMap, random: Random) => GridMap> = {
  right: (map) => map,
  wrong: (map, random) => ({ ...map, free: map.free.map((isFree) => (random.below(6) ? isFree : 1 - isFree)) }),
  partial: (map, random) => ({ ...map, unknown: [...drawArea(map, random), ...drawArea(map, random)] }),
};

/** In one mission of six. A third of those have weak batteries, which the robots measure. */
function drawBatteries(random: Random): Partial<Scenario> {
  if (random.below(6) > 0) return {};
  const battery = { capacity: 16 + random.below(60), recharge: pick(random, [0, 4, 12]), reserve: random.below(3) };
  return { battery: { ...battery, stepSeconds: 0.1 }, drains: random.below(3) ? undefined : [1.4, 1] };
}

/** Robots on a small connected map, often shoulder to shoulder. `traits` name what was drawn. */
export function drawMission(seed: number, random: Random) {
  const isLarge = random.below(16) === 0;
  const size = isLarge
    ? { width: 8 + random.below(3), height: 6 + random.below(2) }
    : { width: 3 + random.below(6), height: 2 + random.below(5) };
  const free = new Uint8Array(size.width * size.height);
  const cells = [random.below(free.length)];
  free[cells[0]] = 1;
  for (const wanted = free.length * (0.55 + 0.45 * random.fraction()); cells.length < wanted; ) {
    const next = neighbourOf(size, pick(random, cells), random.below(4));
    if (free[next] === 0) free[cells[cells.push(next) - 1]] = 1;
  }
  const isHuddled = random.below(2) === 0;
  const fleet = isLarge ? 7 + random.below(10) : 2 + random.below(Math.min(5, Math.floor(cells.length / 3)));
  const starts = Array.from({ length: fleet }, () => {
    const [x, y] = cellAt(size, cells.splice(isHuddled ? 0 : random.below(cells.length), 1)[0]);
    return { x, y, heading: pick(random, headings) };
  });
  const plain = { ...size, free };
  const map: GridMap = random.below(8) ? plain : { ...plain, transit: drawArea(plain, random) };
  const ways = builtInPlanners.flatMap((planner) =>
    (planner.timings ?? ["lockstep" as const]).map((timing) => ({ planner, timing })),
  );
  const { planner, timing } = pick(random, ways);
  const prior = random.below(2) ? pick(random, Object.keys(priors)) : "no";
  const scenario: Scenario = {
    map,
    starts,
    planner,
    timing,
    seed,
    model: pick(random, models),
    prior: priors[prior]?.(map, random),
    returns: random.below(4) === 0,
    recheck: pick(random, recheckModes),
    recheckAfterSeconds: pick(random, [0.5, 1, 2.5]),
    ...(planner.handlesBatteries && !isLarge && drawBatteries(seededRandom(mix(seed, 2)))),
  };
  const traits = [
    `${planner.name} in ${timing}`,
    `${prior} prior`,
    `recheck ${scenario.recheck}`,
    ...(scenario.returns ? ["return"] : []),
    ...(map.transit ? ["transit"] : []),
    ...(scenario.battery ? ["batteries"] : []),
    ...(scenario.drains ? ["weak batteries"] : []),
    ...(isLarge ? ["large fleet"] : []),
  ];
  return { scenario, traits };
}
