import { CoveyError } from "../../src/errors.ts";
import type { Frame } from "../../src/frame.ts";
import type { GridSize, Pose } from "../../src/grid.ts";
import type { Fault } from "../../src/log/events.ts";
import type { Observation } from "../../src/mission/sensing.ts";

/** Why a driver did not do what it was asked. The vehicle has been stopped. */
export class DriverFault extends CoveyError {
  override name = "DriverFault";
  readonly kind: Exclude<Fault["kind"], "off-path">;
  /** Where the vehicle was last measured, if that is known. */
  readonly measured: Observation["measured"];

  constructor(kind: DriverFault["kind"], message: string, measured?: Observation["measured"]) {
    super(message);
    this.kind = kind;
    this.measured = measured;
  }
}

export interface LookRequest {
  readonly size: GridSize;
  /** Where the coordinator last knew this robot. Only a simulated robot, which has no body to measure, adopts it. */
  readonly lastPose?: Pose;
}

/** One robot's body. Calls never overlap, but for `close`, which may come at any time. */
export interface Driver {
  /** The grid's place in the world, if the driver works in metres. The coordinator refuses one that differs. */
  readonly frame?: Frame;
  /** Finds the vehicle's cell and senses around it. The first call also gets it ready: connected, airborne, centred. */
  look(request: LookRequest): Promise<Observation>;
  /**
   * Makes one move that is not a halt, comes to rest at `target` and senses there. Rejects with a "blocked"
   * `DriverFault`, still in its own cell, if the target is not free. A pose other than `target` means off its path.
   */
  move(move: string, target: Pose): Promise<Observation>;
  /** Stops the vehicle at once, lands it if it flies, and lets go of the link. Safe to call twice. */
  close(): Promise<void>;
}
