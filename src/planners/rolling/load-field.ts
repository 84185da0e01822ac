import type { District } from "./districts.ts";
import { tuning } from "./tuning.ts";

const maximumIterations = 100;
/** Keeps the equations solvable in a part of the graph that every robot has left. */
const leak = 1e-4;

/**
 * The steps of work that a robot in each district has ahead of it. Work spreads along borders like heat, and each
 * robot draws off as much as the load where it is: robots × load − conductance × ∇² load = work. The load is thus
 * work ÷ robots, averaged widely in the open and hardly at all through a narrow passage.
 */
export class LoadField {
  readonly loads: Float64Array;
  readonly #work: Float64Array;
  /** Robots plus the conductance of all borders. */
  readonly #diagonal: Float64Array;
  /** Two districts for each border, and its conductance. */
  readonly #ends: number[] = [];
  readonly #conductances: number[] = [];

  constructor(districts: readonly District[]) {
    this.loads = new Float64Array(districts.length);
    this.#work = Float64Array.from(districts, ({ work }) => work);
    this.#diagonal = new Float64Array(districts.length).fill(leak);
    for (const { id, borders } of districts) {
      for (const { to, width, length } of borders) {
        const conductance = (tuning.conductance * width) / length;
        this.#diagonal[id] += conductance;
        if (to < id) continue;
        this.#ends.push(id, to);
        this.#conductances.push(conductance);
      }
    }
  }

  /** A robot's trip to the district counts as work there. */
  addRobot(district: number, tripSteps: number): void {
    this.#diagonal[district]++;
    this.#work[district] += tripSteps;
  }

  removeRobot(district: number, tripSteps: number): void {
    this.#diagonal[district]--;
    this.#work[district] -= tripSteps;
  }

  /** Brings `loads` up to date by conjugate gradients. It only adds, multiplies and divides, so all machines agree. */
  solve(): void {
    const { loads } = this;
    const diagonal = this.#diagonal;
    const product = new Float64Array(loads.length);
    this.#multiply(loads, product);
    const residual = this.#work.map((work, id) => work - product[id]);
    const direction = residual.map((value, id) => value / diagonal[id]);
    let error = dot(residual, direction);
    for (let iteration = 0; iteration < maximumIterations && error > 1; iteration++) {
      this.#multiply(direction, product);
      const stride = error / dot(direction, product);
      let nextError = 0;
      for (let id = 0; id < loads.length; id++) {
        loads[id] += stride * direction[id];
        residual[id] -= stride * product[id];
        nextError += (residual[id] * residual[id]) / diagonal[id];
      }
      const carried = nextError / error;
      for (let id = 0; id < loads.length; id++) direction[id] = residual[id] / diagonal[id] + carried * direction[id];
      error = nextError;
    }
  }

  #multiply(values: Float64Array, product: Float64Array): void {
    const ends = this.#ends;
    const conductances = this.#conductances;
    for (let id = 0; id < values.length; id++) product[id] = this.#diagonal[id] * values[id];
    for (let border = 0; border < conductances.length; border++) {
      const first = ends[2 * border];
      const second = ends[2 * border + 1];
      product[first] -= conductances[border] * values[second];
      product[second] -= conductances[border] * values[first];
    }
  }
}

function dot(first: Float64Array, second: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < first.length; at++) sum += first[at] * second[at];
  return sum;
}
