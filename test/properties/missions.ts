import fc from "fast-check";
import { headings, type Pose } from "../../src/grid.ts";
import type { CellRun } from "../../src/log/events.ts";
import type { Scenario } from "../../src/mission/simulate.ts";
import { type Model, models } from "../../src/motion.ts";
import type { Planner } from "../../src/planners/planner.ts";
import { type Random, seededRandom } from "../../src/random.ts";
import { painters } from "./maps.ts";

export interface Mission {
  readonly rows: readonly string[];
  readonly starts: readonly Pose[];
  readonly model: Model;
  readonly planner: Planner;
  readonly seed: number;
  /** Reorders and doubles the messages. */
  readonly disorderSeed: number | undefined;
  /** Picks the places at which the properties cut the log. */
  readonly cutSeed: number;
}

export function scenarioOf({ rows, starts, model, planner, seed }: Mission): Scenario {
  const free = Uint8Array.from(rows.join(""), (letter) => (letter === "#" ? 0 : 1));
  const keepOut = rows.flatMap((row, y) =>
    [...row.matchAll(/x+/g)].map((run): CellRun => [run.index, y, run[0].length]),
  );
  const map = { width: rows[0].length, height: rows.length, free, ...(keepOut.length > 0 ? { keepOut } : {}) };
  return { map, starts, model, planner, seed };
}

/** Robots are drawn as their ids in base 36. */
export function pictureOf({ rows, starts, model, planner, seed, disorderSeed, cutSeed }: Mission): string {
  const cells = rows.map((row) => [...row]);
  for (const [id, { x, y }] of starts.entries()) cells[y][x] = id.toString(36).toUpperCase();
  const facing = model === "turtlebot" ? ` facing ${starts.map(({ heading }) => heading).join("")}` : "";
  const seeds = `seed ${seed}, disorder seed ${disorderSeed ?? "none"}, cut seed ${cutSeed}`;
  return [`${planner.name}, ${model}${facing}, ${seeds}`, ...cells.map((row) => `  ${row.join("")}`)].join("\n");
}

function drawMission(random: Random, planners: readonly Planner[], side: number): Mission {
  const pick = <Item>(items: readonly Item[]) => items[random.below(items.length)];
  // Most faults show on small maps, which are also quick; one map in sixteen may be twice as wide and high.
  const bound = random.below(16) === 0 ? 2 * side : side;
  const cells = pick(Object.values(painters))(1 + random.below(bound), 1 + random.below(bound), random);
  cells[random.below(cells.length)][random.below(cells[0].length)] = ".";
  const free = cells.flatMap((row, y) => row.flatMap((letter, x) => (letter === "." ? [{ x, y }] : [])));
  const isCrowded = random.below(4) === 0;
  const robots = Math.min(36, isCrowded ? 1 + random.below(free.length) : Math.min(free.length, 1 + random.below(5)));
  // A packed fleet takes the first free cells, as if from a depot in the corner.
  const isPacked = random.below(3) === 0;
  const starts = Array.from({ length: robots }, (_, id) => ({
    ...free.splice(random.below(isPacked ? robots - id : free.length), 1)[0],
    heading: pick(headings),
  }));
  const [seed, disorderSeed, cutSeed] = [0, 1, 2].map(() => random.below(1000));
  const rows = cells.map((row) => row.join(""));
  return { rows, starts, model: pick(models), planner: pick(planners), seed, disorderSeed, cutSeed };
}

/** Every mission that is simpler by one robot, row, column, obstacle, heading or seed. */
function* simplerThan(mission: Mission): Generator<Mission> {
  const { rows, starts } = mission;
  if (mission.disorderSeed !== undefined) yield { ...mission, disorderSeed: undefined };
  for (let id = 0; id < starts.length && starts.length > 1; id++) yield { ...mission, starts: starts.toSpliced(id, 1) };
  for (let y = 0; y < rows.length; y++) {
    if (starts.some((start) => start.y === y)) continue;
    const moved = starts.map((start) => (start.y > y ? { ...start, y: start.y - 1 } : start));
    yield { ...mission, rows: rows.toSpliced(y, 1), starts: moved };
  }
  for (let x = 0; x < rows[0].length; x++) {
    if (starts.some((start) => start.x === x)) continue;
    const moved = starts.map((start) => (start.x > x ? { ...start, x: start.x - 1 } : start));
    yield { ...mission, rows: rows.map((row) => row.slice(0, x) + row.slice(x + 1)), starts: moved };
  }
  for (const [y, row] of rows.entries()) {
    for (const { index: x } of row.matchAll(/[#x]/g)) {
      yield { ...mission, rows: rows.with(y, `${row.slice(0, x)}.${row.slice(x + 1)}`) };
    }
  }
  if (mission.model !== "quadcopter") yield { ...mission, model: "quadcopter" };
  for (const [id, start] of starts.entries()) {
    if (start.heading !== "E") yield { ...mission, starts: starts.with(id, { ...start, heading: "E" }) };
  }
  if (mission.seed !== 0) yield { ...mission, seed: 0 };
}

/** Missions that shrink as pictures do, which a map drawn from a seed would not. */
export class Missions extends fc.Arbitrary<Mission> {
  readonly #planners: readonly Planner[];
  readonly #side: number;

  constructor(planners: readonly Planner[], side: number) {
    super();
    this.#planners = planners;
    this.#side = side;
  }

  generate(source: fc.Random): fc.Value<Mission> {
    const random = seededRandom(source.nextInt(0, 2 ** 31 - 1));
    return new fc.Value(drawMission(random, this.#planners, this.#side), undefined);
  }

  canShrinkWithoutContext(_value: unknown): _value is Mission {
    return false;
  }

  shrink(mission: Mission): fc.Stream<fc.Value<Mission>> {
    return fc.stream(simplerThan(mission)).map((simpler) => new fc.Value(simpler, undefined));
  }
}
