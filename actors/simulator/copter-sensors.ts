import { common } from "node-mavlink";
import { build } from "../drivers/mavlink/codec.ts";
import type { Solid } from "./arena.ts";
import type { Surroundings } from "./vehicle.ts";

const [minDistance, maxDistance] = [20, 2000];
const sectorRays = 15;

/** What looks sideways from a copter, as ArduPilot passes it on. Distances are in centimetres. */
export class CopterSensors {
  /** Four single beams, a lidar whose echoes are sorted into eight sectors, or nothing. */
  readonly kind: "rangefinders" | "proximity" | "none";
  /** With nothing in range, a Benewake reads past its maximum, and a DroneCAN sensor keeps its last distance or 0. */
  outOfRange: "past its maximum" | "last distance" = "past its maximum";
  isWorking = true;
  readonly #owner: Solid;
  readonly #surroundings: Surroundings;
  readonly #lastEchoes = new Map<number, number>();

  constructor(kind: CopterSensors["kind"], owner: Solid, surroundings: Surroundings) {
    this.kind = kind;
    this.#owner = owner;
    this.#surroundings = surroundings;
  }

  read(timeBootMs: number): common.DistanceSensor[] {
    if (this.kind === "none" || !this.isWorking) return [];
    const readings = this.kind === "proximity" ? this.#readSectors() : this.#readBeams();
    return readings.map((reading) =>
      build(common.DistanceSensor, { timeBootMs, minDistance, maxDistance, ...reading }),
    );
  }

  #readBeams(): Partial<common.DistanceSensor>[] {
    return [0, 2, 4, 6].map((orientation, id) => {
      const echo = this.#echo(orientation, [0]);
      const instead =
        this.outOfRange === "last distance" ? (this.#lastEchoes.get(orientation) ?? 0) : maxDistance + 100;
      return { id, orientation, currentDistance: this.#surroundings.noise.happens(0.005) ? 0 : (echo ?? instead) };
    });
  }

  /** A sector that never echoed is left out, and nothing is sent while all are empty. */
  #readSectors(): Partial<common.DistanceSensor>[] {
    const spread = Array.from({ length: sectorRays }, (_, ray) => ray / (sectorRays - 1) - 0.5);
    const echoes = Array.from({ length: 8 }, (_, orientation) => this.#echo(orientation, spread));
    if (echoes.every((echo) => echo === undefined)) return [];
    return echoes
      .map((echo, orientation) => ({ id: 10 + orientation, orientation, currentDistance: echo ?? maxDistance }))
      .filter(({ orientation }) => this.#lastEchoes.has(orientation));
  }

  /** The nearest echo of some rays. They and `orientation` count eighths of a turn clockwise. */
  #echo(orientation: number, spread: readonly number[]): number | undefined {
    const { arena, noise } = this.#surroundings;
    const { pose } = this.#owner;
    const rays = spread.map((offset) => ({ ...pose, yaw: pose.yaw - ((orientation + offset) * Math.PI) / 4 }));
    const metres = Math.min(...rays.map((ray) => arena.cast(this.#owner, ray, maxDistance / 100)));
    if (!Number.isFinite(metres)) return undefined;
    const centimetres = Math.max(0, Math.min(maxDistance, Math.round(100 * (metres + noise.normal(0.03)))));
    this.#lastEchoes.set(orientation, centimetres);
    return centimetres;
  }
}
