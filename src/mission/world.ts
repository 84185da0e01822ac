import { indexOf, type Pose, stepX, stepY } from "../grid.ts";
import { type GridMap, isFree } from "../maps/grid-map.ts";
import type { Observation } from "./sensing.ts";

/** The true map with the true positions of the simulated robots on it. */
export class World {
  readonly map: GridMap;
  readonly poses = new Map<number, Pose>();
  readonly #occupants: Uint16Array;

  constructor(map: GridMap) {
    this.map = map;
    this.#occupants = new Uint16Array(map.width * map.height);
  }

  place(robot: number, pose: Pose): void {
    const before = this.poses.get(robot);
    if (before) this.#occupants[indexOf(this.map, before.x, before.y)]--;
    this.#occupants[indexOf(this.map, pose.x, pose.y)]++;
    this.poses.set(robot, pose);
  }

  isOpen(x: number, y: number): boolean {
    return isFree(this.map, x, y) && this.#occupants[indexOf(this.map, x, y)] === 0;
  }

  observe(robot: number): Observation {
    const pose = this.poses.get(robot) as Pose;
    return { pose, free: stepX.map((east, side) => this.isOpen(pose.x + east, pose.y + stepY[side])) };
  }
}
