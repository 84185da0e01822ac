import { common } from "node-mavlink";
import { toDegrees } from "../../../src/maps/geodesy.ts";
import type { VehicleClock } from "../vehicle/clock.ts";
import type { WorldPose } from "../vehicle/world-pose.ts";
import type { Autopilot } from "./autopilot.ts";
import { build } from "./codec.ts";
import type { MavlinkSettings } from "./settings.ts";
import { swapCompass } from "./telemetry.ts";

/** Position and yaw. With position alone (3576) ArduCopter turns its nose, and so its sensors, as it likes. */
const positionAndYaw = 2552;
const repeatSeconds = 0.5;
/** A heartbeat comes once a second, and at once when the mode changes. */
const modeKnownSeconds = 1.5;

/** Keeps a copter told of its setpoint and speed limit, over a link that loses packets. */
export class Guidance {
  setpoint: WorldPose | undefined;
  readonly #link: Autopilot;
  readonly #settings: MavlinkSettings;
  readonly #clock: VehicleClock;
  #stopRepeating: (() => void) | undefined;
  #hasEnded = false;

  constructor(link: Autopilot, settings: MavlinkSettings, clock: VehicleClock) {
    this.#link = link;
    this.#settings = settings;
    this.#clock = clock;
  }

  aim(setpoint: WorldPose): void {
    if (this.#hasEnded) return;
    this.setpoint = setpoint;
    this.#stopRepeating ??= this.#clock.every(repeatSeconds, () => this.#send());
    this.#send();
  }

  end(): void {
    this.#hasEnded = true;
    this.#stopRepeating?.();
  }

  #send(): void {
    const [link, setpoint] = [this.#link, this.setpoint as WorldPose];
    const { latitude, longitude } = toDegrees(this.#settings.frame, setpoint);
    link.send(
      build(common.SetPositionTargetGlobalInt, {
        ...link.target,
        coordinateFrame: common.MavFrame.GLOBAL_RELATIVE_ALT_INT,
        typeMask: positionAndYaw as common.PositionTargetTypemask,
        latInt: Math.round(latitude * 1e7),
        lonInt: Math.round(longitude * 1e7),
        alt: this.#settings.altitudeMetres,
        yaw: swapCompass(setpoint.yaw),
      }),
    );
    // Whichever setpoint arrives first resets the limit. Unlike a setpoint, the limit acts in a pilot's modes too.
    if (this.#clock.now() - link.heartbeatAt > modeKnownSeconds) return;
    link.tell(common.MavCmd.DO_CHANGE_SPEED, [1, this.#settings.metresPerSecond, -1]);
  }
}
