import { type Frame, type Point, toCells } from "../../src/frame.ts";
import { isInside } from "../../src/grid.ts";
import { type GridMap, isFree } from "../../src/maps/grid-map.ts";
import { distanceBetween, type WorldPose } from "../drivers/vehicle/world-pose.ts";

/** An upright cylinder in the world: a vehicle, or a passer-by. */
export interface Solid {
  pose: WorldPose;
  readonly radiusMetres: number;
}

/** The least true distances so far, from hull to hull. At or below 0 there was contact. */
export interface Closest {
  vehicleMetres: number;
  wallMetres: number;
}

/** A level ray passes over or under a solid that is this much lower or higher. */
const solidHalfHeightMetres = 0.5;

/** The true world in metres: the map's obstacles as walls of any height, and whatever moves among them. */
export class Arena {
  readonly solids = new Set<Solid>();
  readonly closest: Closest = { vehicleMetres: Number.POSITIVE_INFINITY, wallMetres: Number.POSITIVE_INFINITY };
  readonly #map: GridMap;
  readonly #frame: Frame;
  readonly #isFenced: boolean;

  /** Indoors the map's edge is a wall; outdoors it is not. */
  constructor(map: GridMap, frame: Frame, isFenced: boolean) {
    this.#map = map;
    this.#frame = frame;
    this.#isFenced = isFenced;
  }

  /** The distance to the first thing along a ray from one of `owner`'s sensors, or infinity past `reach`. */
  cast(owner: Solid, ray: WorldPose, reach: number): number {
    const [east, north] = [Math.cos(ray.yaw), Math.sin(ray.yaw)];
    let nearest = this.#castAtWalls(ray, reach);
    for (const solid of this.solids) {
      const { x, y, z = 0 } = solid.pose;
      if (solid === owner || Math.abs(z - (owner.pose.z ?? 0)) > solidHalfHeightMetres) continue;
      const along = (x - ray.x) * east + (y - ray.y) * north;
      const chordSquared = solid.radiusMetres ** 2 - ((y - ray.y) * east - (x - ray.x) * north) ** 2;
      if (along > 0 && chordSquared >= 0) nearest = Math.min(nearest, Math.max(0, along - Math.sqrt(chordSquared)));
    }
    return nearest <= reach ? nearest : Number.POSITIVE_INFINITY;
  }

  /** Brings `closest` up to date. Distances are as seen from above, so a copter is never safe by flying over another. */
  measure(vehicles: readonly Solid[]): void {
    const { closest } = this;
    for (const vehicle of vehicles) {
      closest.wallMetres = Math.min(closest.wallMetres, this.#distanceToWalls(vehicle.pose) - vehicle.radiusMetres);
      for (const other of this.solids) {
        if (other === vehicle) continue;
        const gap = distanceBetween(vehicle.pose, other.pose) - vehicle.radiusMetres - other.radiusMetres;
        closest.vehicleMetres = Math.min(closest.vehicleMetres, gap);
      }
    }
  }

  #isWall(x: number, y: number): boolean {
    return isInside(this.#map, x, y) ? !isFree(this.#map, x, y) : this.#isFenced;
  }

  /** Walks from cell to cell, always across the border that the ray meets first. */
  #castAtWalls(ray: WorldPose, reach: number): number {
    const { cellMetres, yaw } = this.#frame;
    const start = toCells(this.#frame, this.#map, ray);
    const [right, down] = [Math.cos(ray.yaw - yaw), -Math.sin(ray.yaw - yaw)];
    const [strideX, strideY] = [right < 0 ? -1 : 1, down < 0 ? -1 : 1];
    let [x, y, cells] = [Math.round(start.x), Math.round(start.y), 0];
    while (!this.#isWall(x, y)) {
      const toColumn = right === 0 ? Number.POSITIVE_INFINITY : (x + strideX / 2 - start.x) / right;
      const toRow = down === 0 ? Number.POSITIVE_INFINITY : (y + strideY / 2 - start.y) / down;
      cells = Math.min(toColumn, toRow);
      if (cells * cellMetres > reach) return Number.POSITIVE_INFINITY;
      if (toColumn < toRow) x += strideX;
      else y += strideY;
    }
    return cells * cellMetres;
  }

  /** Only walls in the eight cells around count; with none there, it is infinity. */
  #distanceToWalls(point: Point): number {
    const at = toCells(this.#frame, this.#map, point);
    let cells = Number.POSITIVE_INFINITY;
    for (let y = Math.round(at.y) - 1; y <= Math.round(at.y) + 1; y++) {
      for (let x = Math.round(at.x) - 1; x <= Math.round(at.x) + 1; x++) {
        const gaps = [x - at.x, y - at.y].map((offset) => Math.max(0, Math.abs(offset) - 0.5));
        if (this.#isWall(x, y)) cells = Math.min(cells, Math.hypot(...gaps));
      }
    }
    return cells * this.#frame.cellMetres;
  }
}
