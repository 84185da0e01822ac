import { common, type MavLinkData, minimal } from "node-mavlink";
import type { VehicleClock } from "../vehicle/clock.ts";
import type { ControlLoop } from "../vehicle/control-loop.ts";
import { publicAddress } from "../vehicle/settings.ts";
import { build, MavlinkCodec } from "./codec.ts";
import type { MavlinkSettings } from "./settings.ts";
import { openTransport, type Transport } from "./transport.ts";

/** The id whose heartbeats ArduPilot's ground-station failsafe watches by default. */
const groundSystem = 255;
const groundComponent = 190;
const autopilotComponent = 1;
const resendSeconds = 1;
/** For this long, a warning from the autopilot may explain a fault. */
const warningSeconds = 10;

/** The conversation with one autopilot: heartbeats both ways, and commands repeated until they are answered. */
export class Autopilot {
  heartbeat: minimal.Heartbeat | undefined;
  heardAt = Number.NEGATIVE_INFINITY;
  readonly #settings: MavlinkSettings;
  readonly #clock: VehicleClock;
  readonly #codec = new MavlinkCodec(groundSystem, groundComponent);
  readonly #transport: Transport;
  readonly #stopBeating: () => void;
  readonly #results = new Map<common.MavCmd, common.MavResult>();
  readonly #otherSystems = new Set<number>();
  #warning = { text: "", at: Number.NEGATIVE_INFINITY };

  constructor(settings: MavlinkSettings, clock: VehicleClock, handle: (message: MavLinkData) => void) {
    this.#settings = settings;
    this.#clock = clock;
    this.#transport = openTransport(settings.url, (bytes) => {
      let isOurs = false;
      for (const { system, component, message } of this.#codec.decode(bytes)) {
        if (component !== autopilotComponent) continue;
        if (system !== settings.systemId) this.#otherSystems.add(system);
        else {
          isOurs = true;
          this.#note(message);
          handle(message);
        }
      }
      return isOurs;
    });
    const beat = (): void =>
      this.send(
        build(minimal.Heartbeat, {
          type: minimal.MavType.GCS,
          autopilot: minimal.MavAutopilot.INVALID,
          systemStatus: minimal.MavState.ACTIVE,
          mavlinkVersion: 3,
        }),
      );
    beat();
    this.#stopBeating = clock.every(1, beat);
  }

  get isArmed(): boolean {
    return ((this.heartbeat?.baseMode ?? 0) & minimal.MavModeFlag.SAFETY_ARMED) !== 0;
  }

  /** ArduCopter reports "standby" for as long as it is on the ground. */
  get isFlying(): boolean {
    return this.isArmed && this.heartbeat?.systemStatus !== minimal.MavState.STANDBY;
  }

  /** The fields that address a message to this autopilot. */
  get target(): { targetSystem: number; targetComponent: number } {
    return { targetSystem: this.#settings.systemId, targetComponent: autopilotComponent };
  }

  send(message: MavLinkData): void {
    this.#transport.send(this.#codec.encode(message));
  }

  /** The autopilot's answer, or undefined if none came. */
  async command(
    loop: ControlLoop,
    command: common.MavCmd,
    parameters: number[],
  ): Promise<common.MavResult | undefined> {
    const fields = Object.fromEntries(parameters.map((value, index) => [`_param${index + 1}`, value]));
    const attempts = Math.min(255, Math.max(5, this.#settings.lostSeconds / resendSeconds));
    this.#results.delete(command);
    for (let confirmation = 0; confirmation < attempts; confirmation++) {
      loop.throwIfCancelled();
      this.send(build(common.CommandLong, { ...this.target, ...fields, command, confirmation }));
      if (await loop.until(() => this.#results.has(command), resendSeconds)) break;
    }
    return this.#results.get(command);
  }

  /** `text`, followed by the autopilot's latest warning if there is one. */
  withWarning(text: string): string {
    return this.#clock.now() - this.#warning.at > warningSeconds ? text : `${text}; it said "${this.#warning.text}"`;
  }

  /** The vehicle's address, and what is known of why it is silent. */
  describe(): string {
    const others = [...this.#otherSystems].join(", ");
    const clue =
      this.#transport.error() ?? (others && !this.heartbeat ? `system ${others} is there; see systemId` : "");
    return `system ${this.#settings.systemId} at ${publicAddress(this.#settings.url)}${clue && ` (${clue})`}`;
  }

  close(): void {
    this.#stopBeating();
    this.#transport.close();
  }

  #note(message: MavLinkData): void {
    this.heardAt = this.#clock.now();
    if (message instanceof minimal.Heartbeat) this.heartbeat = message;
    if (message instanceof common.StatusText && message.severity <= common.MavSeverity.WARNING) {
      this.#warning = { text: message.text, at: this.heardAt };
    }
    if (message instanceof common.CommandAck && message.result !== common.MavResult.IN_PROGRESS) {
      // An answer to another ground station is not ours. MAVLink 1 does not say whose it is.
      const isOurs = message.targetSystem === 0 || message.targetSystem === groundSystem;
      if (isOurs) this.#results.set(message.command, message.result);
    }
  }
}
