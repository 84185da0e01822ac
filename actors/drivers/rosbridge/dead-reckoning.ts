import type { GridSize, Pose } from "../../../src/grid.ts";
import { DriverFault } from "../driver.ts";
import type { Finding } from "../vehicle/body.ts";
import type { Sweep } from "../vehicle/lane-check.ts";
import {
  compose,
  distanceBetween,
  formatDegrees,
  formatMetres,
  seenFrom,
  type WorldPose,
  worldPoseOf,
  wrapAngle,
} from "../vehicle/world-pose.ts";
import type { RosbridgeSettings } from "./settings.ts";
import { wallAngle } from "./wall-compass.ts";

/** The heading's error is the mean of so many scans, and is trusted after the first few. */
const scans = { averaged: 12, trusted: 5 };
/** A scan is smeared if the robot turned more than this since the one before. */
const steadyRadians = 0.02;

/**
 * A pose from odometry and the cell where the robot was set down. Beside it runs a second one, whose heading comes
 * from the walls that the scanner sees. It shows when the first is lost, or with `walls: align` takes its place.
 */
export class DeadReckoning {
  readonly #settings: RosbridgeSettings;
  /** How far the pose may be off before a wall beside a lane reaches into it. */
  readonly #marginMetres: number;
  readonly #start: Pose;
  #odometry: WorldPose | undefined;
  #plain: WorldPose;
  #aligned: WorldPose;
  #scans = 0;

  constructor(settings: RosbridgeSettings, start: Pose, size: GridSize) {
    const { frame, clearanceMetres } = settings.tuning;
    this.#start = start;
    this.#settings = settings;
    this.#marginMetres = frame.cellMetres / 2 - clearanceMetres;
    this.#plain = worldPoseOf(frame, size, start);
    this.#aligned = this.#plain;
  }

  /** Takes the next odometry, and returns the pose in the world. */
  advance(odometry: WorldPose): WorldPose {
    const step = seenFrom(this.#odometry ?? odometry, odometry);
    this.#odometry = odometry;
    this.#plain = compose(this.#plain, step);
    this.#aligned = compose(this.#aligned, step);
    return this.#settings.walls === "align" ? this.#aligned : this.#plain;
  }

  /** `scan.from` is as seen from the robot. */
  takeScan(scan: Sweep): void {
    if ((scan.smearRadians ?? 0) >= steadyRadians || this.#settings.walls === "ignore") return;
    const angle = wallAngle({ ...scan, from: compose(this.#aligned, scan.from) }, this.#settings.frame.yaw);
    if (angle === undefined) return;
    this.#scans = Math.min(this.#scans + 1, scans.averaged);
    this.#aligned = { ...this.#aligned, yaw: this.#aligned.yaw - angle / this.#scans };
  }

  /** Throws before the error can turn free cells into obstacles. */
  check(): void {
    if (this.#settings.walls !== "check" || this.#scans < scans.trusted) return;
    const { frame, clearanceMetres } = this.#settings.tuning;
    const metres = distanceBetween(this.#plain, this.#aligned);
    if (metres + this.#askew * (frame.cellMetres + clearanceMetres) < this.#marginMetres) return;
    const error = `${formatDegrees(this.#askew)} and ${formatMetres(metres)}`;
    throw new DriverFault("drift", `its odometry is lost: the walls show it to be off by ${error}; ${remedy}`);
  }

  /** Without the grid's size, it is judged for a run of ten cells. */
  finding(size: GridSize | undefined): Finding {
    const { x, y } = this.#start;
    const cells = size ? Math.max(x + 1, size.width - x, y + 1, size.height - y) : 10;
    const reachMetres = cells * this.#settings.frame.cellMetres;
    const neededRadians = this.#marginMetres / reachMetres;
    const item = "odometry";
    const needed = `its heading must be right to ${formatDegrees(neededRadians)} to reach ${formatMetres(reachMetres)}`;
    if (this.#scans === 0) return { item, verdict: "warning", text: `${needed}, and no walls are used to check that` };
    const seen = `the walls show it ${formatDegrees(this.#askew)} off`;
    if (this.#settings.walls === "align") return { item, verdict: "ok", text: `${seen}, which is corrected` };
    if (this.#askew <= neededRadians) return { item, verdict: "ok", text: `${needed}, and ${seen}` };
    return { item, verdict: "failed", text: `${needed}, but ${seen}; ${remedy}` };
  }

  get #askew(): number {
    return Math.abs(wrapAngle(this.#aligned.yaw - this.#plain.yaw));
  }
}

const remedy =
  "set it down straighter, localise it (poseType: TF), or set walls: align if the walls run along the grid and walls: ignore if they do not";
