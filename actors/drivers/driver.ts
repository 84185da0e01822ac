import { CoveyError } from "../../src/errors.ts";
import type { Frame } from "../../src/frame.ts";
import type { Cell, GridSize, Pose } from "../../src/grid.ts";
import type { Fault } from "../../src/log/events.ts";
import type { Observation } from "../../src/mission/sensing.ts";

/** Why a driver did not do what it was asked. The vehicle has been stopped. */
export class DriverFault extends CoveyError {
  override name = "DriverFault";
  readonly kind: Exclude<Fault["kind"], "off-path">;
  /** Where the vehicle was last measured, if that is known. */
  readonly measured: Observation["measured"];
  /** Where it may come to rest, if that can be further on than the cell that it was moving to. */
  readonly cells: readonly Cell[] | undefined;

  constructor(kind: DriverFault["kind"], message: string, measured?: Observation["measured"], cells?: readonly Cell[]) {
    super(message);
    this.kind = kind;
    this.measured = measured;
    this.cells = cells;
  }
}

export interface LookRequest {
  readonly size: GridSize;
  /** Where the coordinator last knew this robot. Only a simulated robot, which has no body to measure, adopts it. */
  readonly lastPose?: Pose;
}

/** One robot's body. Calls never overlap, but for `halt` and `close`, which may come at any time. */
export interface Driver {
  /** The grid's place in the world, if the driver works in metres. The coordinator refuses one that differs. */
  readonly frame?: Frame;
  /** False for a vehicle with no sensors, whose observations call every neighbour free. It needs a prior. */
  readonly senses?: false;
  /** True for a vehicle that must leave the mission at a dock, to be given a new battery. */
  readonly landsToCharge?: boolean;
  /** Finds the vehicle's cell and senses around it. The first call also gets it ready: connected, airborne, centred. */
  look(request: LookRequest): Promise<Observation>;
  /**
   * Makes one move that is not a halt, comes to rest at `target` and senses there. Rejects with a "blocked"
   * `DriverFault`, still in its own cell, if the target is not free. A pose other than `target` means off its path.
   * `onward` gives the moves that are cleared after this one, which may change. While there are any, the driver may
   * resolve without coming to rest, and the next move follows at once.
   */
  move(move: string, target: Pose, onward?: () => string): Promise<Observation>;
  /** Has `listener` told of a fault that comes while no call is under way. */
  onIdleFault?(listener: (fault: DriverFault) => void): void;
  /** Stops the vehicle at once and for good. Resolves with the cells that it takes up, if it was seen at rest. */
  halt?(): Promise<readonly Cell[] | undefined>;
  /** Stops the vehicle at once, lands it if it flies, and lets go of the link. Safe to call twice. */
  close(): Promise<void>;
}
