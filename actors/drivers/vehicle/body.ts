import type { GridSize } from "../../../src/grid.ts";
import type { LookRequest } from "../driver.ts";
import type { ControlLoop } from "./control-loop.ts";
import type { Sweep } from "./lane-check.ts";
import type { SensorStream } from "./sensor-stream.ts";
import type { WorldPose } from "./world-pose.ts";

export interface RangeSensor {
  readonly stream: SensorStream<Sweep>;
  /** A single beam's direction from the vehicle's nose, counter-clockwise. A scanner has none. */
  readonly facing?: number;
}

/** What a body is given to work with. */
export interface BodyContext {
  readonly loop: ControlLoop;
  /** Tells the operator what the vehicle is doing, or waiting for. */
  readonly report: (text: string) => void;
  /** A body that only watches is never launched. */
  readonly role: "control" | "watch";
}

/** One line of a check before a mission. */
export interface Finding {
  readonly item: string;
  readonly verdict: "ok" | "warning" | "failed";
  readonly text: string;
}

/** What differs between kinds of vehicle and their protocols. `VehicleDriver` holds the rest. */
export interface Body {
  /** Whether it moves sideways as well as ahead. Its yaw is then no part of its pose on the grid. */
  readonly flies: boolean;
  /** Without its secrets. */
  readonly address: string;
  /** In the world frame. */
  readonly pose: SensorStream<WorldPose>;
  readonly sensors: readonly RangeSensor[];
  /** The share of a full battery that is left, if it is known. */
  readonly charge?: number;
  /** The likely causes of a vehicle that stands still, and of one that strays. */
  readonly advice: { stuck(): string; drift(): string; silent(): string };
  /** Opens the link and starts the streams. It moves nothing. */
  connect(request: LookRequest): Promise<void>;
  /** What only this kind of vehicle needs for a mission, once it has been connected for a while. */
  findings(size: GridSize | undefined): Finding[];
  /** Makes the vehicle able to move. A copter calls `requireFit` just before it arms. */
  launch(requireFit: () => Promise<unknown>): Promise<void>;
  /** Throws the `DriverFault` of a vehicle that is known to be out of our control. */
  check(): void;
  /** Why the link seems dead, if nothing at all has come for `seconds`. */
  deadLink(seconds: number): string | undefined;
  /** One step of control toward `goal`. */
  steer(goal: WorldPose, here: WorldPose): void;
  /** Stays at the goal that was reached. */
  rest(): void;
  /** Stops short of the goal. */
  brake(): void;
  /** Stops for good, and says whether it was seen at rest. `loop` is not the cancelled one. It never rejects. */
  halt(loop: ControlLoop): Promise<boolean>;
  /** After `halt`: lands, and closes the link. It never rejects. */
  release(loop: ControlLoop): Promise<void>;
}
