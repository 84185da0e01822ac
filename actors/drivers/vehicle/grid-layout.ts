import { type Frame, type Point, toCells } from "../../../src/frame.ts";
import {
  type Cell,
  formatCell,
  type GridSize,
  headings,
  isInside,
  type Pose,
  stepX,
  stepY,
} from "../../../src/grid.ts";
import { DriverFault } from "../driver.ts";
import { formatMetres, nearestSide, type WorldPose, worldPoseOf } from "./world-pose.ts";

/** Indices into `headings`. */
export const sides = [0, 1, 2, 3];
export const sideNames = ["east", "north", "west", "south"];
/** Of a cell. Further from the centre than this, it is unclear which cell a vehicle was meant to start on. */
const furthestStart = 0.4;

/** The pose so many cells away on that side, facing away. */
export function poseBeside({ x, y }: Pose, side: number, cells = 1): Pose {
  return { x: x + cells * stepX[side], y: y + cells * stepY[side], heading: headings[side] };
}

/** A mission's grid as it lies in the world. */
export class GridLayout {
  readonly #frame: Frame;
  readonly #size: GridSize;

  constructor(frame: Frame, size: GridSize) {
    this.#frame = frame;
    this.#size = size;
  }

  centreOf(pose: Pose): WorldPose {
    return worldPoseOf(this.#frame, this.#size, pose);
  }

  /** The end of the lane into a cell on that side. */
  laneEnd(at: Pose, side: number, cells = 1): WorldPose {
    return this.centreOf(poseBeside(at, side, cells));
  }

  hasNeighbour(at: Pose, side: number): boolean {
    return isInside(this.#size, at.x + stepX[side], at.y + stepY[side]);
  }

  /** The cells that a round vehicle reaches into, or undefined if it is off the grid. */
  cellsUnder(centre: Point, radiusMetres: number): Cell[] | undefined {
    const exact = toCells(this.#frame, this.#size, centre);
    const gap = (cell: number, place: number): number => Math.max(0, Math.abs(cell - place) - 0.5);
    const cells = [-1, 0, 1]
      .flatMap((down) => [-1, 0, 1].map((right): Cell => [Math.round(exact.x) + right, Math.round(exact.y) + down]))
      .filter(([x, y]) => isInside(this.#size, x, y))
      .filter(([x, y]) => Math.hypot(gap(x, exact.x), gap(y, exact.y)) * this.#frame.cellMetres < radiusMetres);
    return cells.length > 0 ? cells : undefined;
  }

  /** Throws for a vehicle that is not clearly on one cell. */
  startingPose(here: WorldPose): Pose {
    const exact = toCells(this.#frame, this.#size, here);
    const [x, y] = [Math.floor(exact.x + 0.5), Math.floor(exact.y + 0.5)];
    const place = `it stands at x ${formatMetres(here.x)}, y ${formatMetres(here.y)}`;
    if (!isInside(this.#size, x, y)) {
      const grid = `${this.#size.width}×${this.#size.height} grid`;
      throw new DriverFault("drift", `${place}, outside the ${grid}; check frame, start and the mission's --size`);
    }
    if (Math.max(Math.abs(exact.x - x), Math.abs(exact.y - y)) > furthestStart) {
      throw new DriverFault("drift", `${place}, on the edge of cell ${formatCell([x, y])}; put it nearer the centre`);
    }
    return { x, y, heading: headings[nearestSide(this.#frame, here.yaw)] };
  }
}
