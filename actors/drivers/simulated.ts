import { type Cell, cellOf, formatCell, type Pose } from "../../src/grid.ts";
import type { Observation } from "../../src/mission/sensing.ts";
import type { World } from "../../src/mission/world.ts";
import { type Driver, DriverFault, type LookRequest } from "./driver.ts";

/** A robot on the true map, among the other simulated robots of its process. */
export class SimulatedDriver implements Driver {
  readonly frame: Driver["frame"];
  readonly #world: World;
  readonly #id: number;
  readonly #travel: (() => Promise<void>) | undefined;
  #hasLooked = false;
  #isClosed = false;

  /** The robot must have been placed in the world. `travel` lets the time of one move pass. */
  constructor(world: World, id: number, travel?: () => Promise<void>) {
    this.frame = world.map.frame;
    this.#world = world;
    this.#id = id;
    this.#travel = travel;
  }

  async look({ size, lastPose }: LookRequest): Promise<Observation> {
    const { width, height } = this.#world.map;
    if (size.width !== width || size.height !== height) {
      throw new DriverFault("sensor", `its map is ${width}x${height}, but the mission is ${size.width}x${size.height}`);
    }
    // A new process stands in for a body that is still where the last one left it.
    if (!this.#hasLooked && lastPose) this.#world.place(this.#id, lastPose);
    this.#hasLooked = true;
    return this.#world.observe(this.#id);
  }

  async move(move: string, target: Pose): Promise<Observation> {
    if (this.#travel) await this.#travel();
    if (this.#isClosed) throw new DriverFault("link", "the driver was closed");
    if (move !== "L" && move !== "R" && !this.#world.isOpen(target.x, target.y)) {
      throw new DriverFault("blocked", `${formatCell(cellOf(target))} is not free`);
    }
    this.#world.place(this.#id, target);
    return this.#world.observe(this.#id);
  }

  /** A simulated move takes place all at once, at its end, so the robot is never between cells. */
  async halt(): Promise<Cell[]> {
    this.#isClosed = true;
    return [cellOf(this.#world.observe(this.#id).pose)];
  }

  async close(): Promise<void> {
    this.#isClosed = true;
  }
}
