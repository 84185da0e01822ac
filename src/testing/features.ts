import { cellOf } from "../grid.ts";
import type { Random } from "../random.ts";
import type { Rows, Sketch } from "./sketch.ts";

type Addition = (sketch: Sketch, random: Random) => Partial<Sketch>;

export function pick<Item>(random: Random, items: readonly Item[]): Item {
  return items[random.below(items.length)];
}

function repaint(rows: Rows, letterAt: (letter: string, x: number, y: number) => string): Rows {
  return rows.map((row, y) => row.replace(/./g, (letter, x) => letterAt(letter, x, y)));
}

/** Scattered cells, or a rectangle. */
function drawArea(rows: Rows, random: Random): (x: number, y: number) => boolean {
  if (random.below(2) === 0) return () => random.below(4) === 0;
  const [columns, lines] = [rows[0].length, rows.length].map((side) => [random.below(side), random.below(side)]);
  const isBetween = (at: number, ends: number[]): boolean => at >= Math.min(...ends) && at <= Math.max(...ends);
  return (x, y) => isBetween(x, columns) && isBetween(y, lines);
}

/** Right, wrong, partial, or both wrong and partial. */
const prior: Addition = ({ map }, random) => {
  const [isWrong, isUnknown] = [0, 1].map(() => (random.below(2) === 0 ? drawArea(map, random) : () => false));
  return {
    prior: repaint(map, (letter, x, y) =>
      isUnknown(x, y) ? "?" : "#%".includes(letter) === isWrong(x, y) ? "." : "#",
    ),
  };
};

const transit: Addition = ({ map }, random) => {
  const isTransit = drawArea(map, random);
  return { map: repaint(map, (letter, x, y) => (isTransit(x, y) && { ".": "t", "#": "%" }[letter]) || letter) };
};

const doors: Addition = ({ map, starts }, random) => {
  const isDoor = (x: number, y: number): boolean =>
    random.below(6) === 0 && !starts.some((start) => start.x === x && start.y === y);
  const closesAt = pick(random, [0, 0, 1, 3, 6]);
  return {
    map: repaint(map, (letter, x, y) => (letter === "." && isDoor(x, y) ? "d" : letter)),
    closedSeconds: [closesAt, closesAt + pick(random, [2, 8, 40])],
  };
};

/** From barely a round trip to plenty, with the starts as docks or with a few of them. */
const battery: Addition = ({ planner, starts }, random) => {
  if (!planner.handlesBatteries) return {};
  const docks = random.below(3) === 0 ? starts.slice(random.below(starts.length)).map(cellOf) : undefined;
  const reserve = pick(random, [0, 0, 3]);
  const capacity = reserve + pick(random, [4, 9, 16, 30, 60, 120]);
  const drains = random.below(4) === 0 ? { drains: [pick(random, [1, 1.2, 1.5]), 1] } : {};
  return { battery: { capacity, recharge: pick(random, [0, 2, 7, 20]), reserve, ...(docks && { docks }) }, ...drains };
};

const additions = {
  continuous: ({ planner }) => (planner.timings?.includes("continuous") ? { timing: "continuous" } : {}),
  transit,
  prior,
  return: () => ({ returns: true }),
  recheck: (_, random) => ({ recheck: pick(random, ["hidden", "all"]), recheckAfterSeconds: pick(random, [1, 10]) }),
  speeds: (_, random) => ({ speeds: [1, pick(random, [0.2, 0.5, 3]), pick(random, [1, 2])] }),
  jitter: (_, random) => ({ jitter: pick(random, [0.1, 0.5, 0.9]) }),
  people: (_, random) => ({ people: 1 + random.below(3) }),
  doors,
  battery,
} satisfies Record<string, Addition>;

export type MissionFeature = keyof typeof additions;

/** What a generated mission can have beyond a map and a fleet. */
export const missionFeatures = Object.keys(additions) as readonly MissionFeature[];

/** The sketch with some of these features. Missions differ in how many they get, so that few and many both occur. */
export function withFeatures(plain: Sketch, allowed: readonly MissionFeature[], random: Random): Sketch {
  const share = pick(random, [0.2, 0.4, 0.7]);
  let sketch = plain;
  for (const feature of missionFeatures) {
    if (allowed.includes(feature) && random.fraction() < share)
      sketch = { ...sketch, ...additions[feature](sketch, random) };
  }
  return sketch.planner.timings?.includes("lockstep") === false ? { ...sketch, timing: "continuous" } : sketch;
}
