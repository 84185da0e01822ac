import { type Driver, DriverFault } from "../../actors/drivers/driver.ts";
import { cellAt, formatCell, indexOf, neighbourOf, type Pose, stepX } from "../../src/grid.ts";
import type { GridMap } from "../../src/maps/grid-map.ts";
import type { Observation } from "../../src/mission/sensing.ts";
import type { Scenario } from "../../src/mission/simulate.ts";
import { applyMove } from "../../src/motion.ts";
import type { Random } from "../../src/random.ts";
import type { Host, VirtualClock } from "./virtual-clock.ts";

const restingPlaces = ["behind", "ahead", "between", "unseen"] as const;

export interface Body {
  readonly id: number;
  pose: Pose;
  /** While it moves, or was stopped halfway, it takes up this cell too. */
  target?: Pose;
  isMoving: boolean;
  /** A vehicle obeys the process that connected to it last. */
  controller?: Host;
  moveMs: number;
  /** What goes wrong with its next move. */
  mishap?: "stray" | "stuck";
  /** Where it comes to rest when it is stopped at once; by chance unless given. */
  halts?: (typeof restingPlaces)[number];
  /** It came to this cell by no plan. Plans from horizon `knownFrom` on have no excuse for running into it. */
  surprise?: { readonly cell: number; knownFrom: number };
}

/**
 * The true positions. A vehicle stops for people, and for walls and robots that no plan could know of, but drives into any
 * other robot, so that a wrong clearance shows as a collision.
 */
export class Floor {
  readonly map: GridMap;
  readonly bodies = new Map<number, Body>();
  /** Cells with a person or a box in them. */
  readonly taken = new Set<number>();
  readonly visited = new Set<number>();
  /** Free cells that a robot sensed while something unknown to the coordinator stood there, and when. */
  readonly hidden = new Map<number, { readonly firstMs: number; readonly lastMs: number }>();
  readonly #prior: GridMap | undefined;
  readonly #clock: VirtualClock;
  readonly #random: Random;
  readonly #fail: (message: string) => void;

  constructor({ map, prior }: Scenario, clock: VirtualClock, random: Random, fail: (message: string) => void) {
    this.map = map;
    this.#prior = prior;
    this.#clock = clock;
    this.#random = random;
    this.#fail = fail;
  }

  cellOf({ x, y }: Pick<Pose, "x" | "y">) {
    return indexOf(this.map, x, y);
  }

  isOpen(cell: number) {
    return this.map.free[cell] === 1 && !this.taken.has(cell) && !this.#bodyIn(cell);
  }

  place(id: number, pose: Pose, moveMs: number) {
    const surprise = { cell: this.cellOf(pose), knownFrom: Number.POSITIVE_INFINITY };
    this.bodies.set(id, { id, pose, isMoving: false, moveMs, surprise });
  }

  /** Puts a person or a box on the cell, if there is room. */
  occupy(cell: number, forMs = Number.POSITIVE_INFINITY) {
    if (!this.isOpen(cell)) return;
    this.taken.add(cell);
    if (Number.isFinite(forMs)) this.#clock.after(forMs, () => this.taken.delete(cell));
  }

  /** `onMove` is told of each move that the process asks for, and returns the horizon that it belongs to. */
  driverOf(id: number, host: Host, onMove: (move: string) => number): Driver {
    const body = this.bodies.get(id) as Body;
    let isClosed = false;
    const look = (resolve: (seen: Observation) => void) => {
      if (body.isMoving) return void host.setTimeout(() => look(resolve), 50);
      body.controller = host;
      if (body.target) this.#rest(body, this.#random.below(2) ? body.target : body.pose);
      resolve(this.#observe(body));
    };
    const move = (letter: string, resolve: (seen: Observation) => void, reject: (fault: DriverFault) => void) => {
      if (!host.isAlive) return;
      if (body.controller !== host) return reject(new DriverFault("link", "another process has the vehicle"));
      const target = applyMove(body.pose, letter);
      if (this.#isBlocked(body, target, onMove(letter))) return reject(new DriverFault("blocked", "it is in the way"));
      Object.assign(body, { target, isMoving: true });
      this.#clock.after(body.moveMs * (0.5 + this.#random.fraction()), () => {
        const { mishap } = body;
        Object.assign(body, { isMoving: false, mishap: undefined });
        if (isClosed || (!host.isAlive && this.#random.below(2))) return;
        if (mishap === "stuck") return host.run(() => reject(new DriverFault("stuck", "its wheels slip")));
        if (mishap === "stray") this.#stray(body, target);
        else this.#rest(body, target);
        const seen = this.#observe(body);
        host.run(() => resolve(seen));
      });
    };
    return {
      look: () => new Promise((resolve) => host.setTimeout(() => look(resolve), this.#random.below(body.moveMs))),
      // Once the transition that asks for it is over, so that `onMove` can read the robot's state.
      move: (letter) =>
        new Promise((resolve, reject) => void Promise.resolve().then(() => move(letter, resolve, reject))),
      halt: () => {
        isClosed = true;
        return new Promise((resolve) => host.setTimeout(() => resolve(this.#halt(body, host)), this.#random.below(50)));
      },
      close: async () => {
        isClosed = true;
      },
    };
  }

  #bodyIn(cell: number, except?: Body) {
    for (const body of this.bodies.values()) {
      if (body === except) continue;
      if (this.cellOf(body.pose) === cell || (body.target && this.cellOf(body.target) === cell)) return body;
    }
  }

  #isBlocked(body: Body, target: Pose, horizon: number) {
    const cell = this.cellOf(target);
    const other = this.#bodyIn(cell, body);
    const isExcused = other?.surprise?.cell === cell && horizon < other.surprise.knownFrom;
    const isWall = this.map.free[cell] !== 1;
    if ((isWall && this.#prior?.free[cell] !== 1) || (other && !isExcused)) {
      const what = other ? `robot ${other.id}` : "a wall";
      this.#fail(`collision: robot ${body.id} hits ${what} at ${formatCell([target.x, target.y])}`);
    }
    this.#sense(cell);
    return isWall || other !== undefined || this.taken.has(cell);
  }

  #rest(body: Body, pose: Pose) {
    if (body.surprise?.cell !== this.cellOf(pose)) body.surprise = undefined;
    Object.assign(body, { pose, target: undefined });
  }

  /** The cells of a vehicle that was stopped at once: before, in or after its move. Its process may not know them. */
  #halt(body: Body, host: Host) {
    const place = body.halts ?? restingPlaces[this.#random.below(4)];
    if (body.controller !== host || place === "unseen") return undefined;
    if (body.target && place !== "between") this.#rest(body, place === "ahead" ? body.target : body.pose);
    return [body.pose, ...(body.target ? [body.target] : [])].map(({ x, y }) => [x, y] as const);
  }

  /** Ends the move beside its target, or where it began. */
  #stray(body: Body, target: Pose) {
    const cell = neighbourOf(this.map, this.cellOf(target), this.#random.below(4));
    if (!this.isOpen(cell)) return this.#rest(body, body.pose);
    const [x, y] = cellAt(this.map, cell);
    this.#rest(body, { ...target, x, y });
    body.surprise = { cell, knownFrom: Number.POSITIVE_INFINITY };
  }

  #observe({ pose }: Body): Observation {
    this.visited.add(this.cellOf(pose));
    const beside = stepX.map((_, side) => neighbourOf(this.map, this.cellOf(pose), side));
    for (const cell of beside) this.#sense(cell);
    return { pose, free: beside.map((cell) => this.isOpen(cell)) };
  }

  #sense(cell: number) {
    if (!this.taken.has(cell) && this.#bodyIn(cell)?.surprise?.knownFrom !== Number.POSITIVE_INFINITY) return;
    const { nowMs } = this.#clock;
    this.hidden.set(cell, { firstMs: this.hidden.get(cell)?.firstMs ?? nowMs, lastMs: nowMs });
  }
}
