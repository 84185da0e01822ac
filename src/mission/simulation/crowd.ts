import { indexOf, neighbourOf } from "../../grid.ts";
import { mix, type Random, seededRandom } from "../../random.ts";
import type { Scenario } from "../scenario.ts";

interface Person {
  readonly random: Random;
  cell: number;
  direction: number;
  untilMs: number;
}

/** A person stops once in so many cells, for up to `longestStayMs`. */
const cellsPerStay = 12;
const longestStayMs = 8000;

/** The people and doors of a scenario. They go their own way, whatever the robots do. */
export class Crowd {
  readonly #scenario: Scenario;
  readonly #people: Person[];
  /** For each cell, the times from which and until which it is taken. */
  readonly #taken = new Map<number, (readonly [number, number])[]>();
  #knownUntilMs = 0;

  constructor(scenario: Scenario) {
    const { map, people = 0, doors = [], seed = 0 } = scenario;
    const free = people > 0 ? [...map.free.keys()].filter((cell) => map.free[cell]) : [];
    this.#scenario = scenario;
    this.#people = Array.from({ length: people }, (_, person) => {
      const random = seededRandom(mix(seed, -1 - person));
      return { random, cell: free[random.below(free.length)], direction: random.below(4), untilMs: 0 };
    });
    for (const { cell, closesAtSeconds, opensAtSeconds } of doors) {
      this.#take(indexOf(map, ...cell), 1000 * closesAtSeconds, 1000 * opensAtSeconds);
    }
  }

  isTaken(cell: number, atMs: number): boolean {
    if (atMs >= this.#knownUntilMs) {
      this.#knownUntilMs = atMs + longestStayMs;
      for (const person of this.#people) while (person.untilMs <= this.#knownUntilMs) this.#walk(person);
    }
    return this.#taken.get(cell)?.some(([fromMs, untilMs]) => fromMs <= atMs && atMs < untilMs) ?? false;
  }

  #walk(person: Person): void {
    const { map } = this.#scenario;
    const { random } = person;
    const stayMs = 1000 + (random.below(cellsPerStay) === 0 ? random.below(longestStayMs - 1000) : 0);
    this.#take(person.cell, person.untilMs, person.untilMs + stayMs);
    person.untilMs += stayMs;
    const ways = [0, 1, 2, 3].filter((side) => map.free[neighbourOf(map, person.cell, side)] === 1);
    if (ways.length === 0) return;
    if (!ways.includes(person.direction) || random.below(5) === 0) person.direction = ways[random.below(ways.length)];
    person.cell = neighbourOf(map, person.cell, person.direction);
  }

  #take(cell: number, fromMs: number, untilMs: number): void {
    if (!this.#taken.has(cell)) this.#taken.set(cell, []);
    this.#taken.get(cell)?.push([fromMs, untilMs]);
  }
}
