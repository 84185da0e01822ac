import { common, type MavLinkData, minimal } from "node-mavlink";
import type { BodyContext } from "../vehicle/body.ts";
import type { ControlLoop } from "../vehicle/control-loop.ts";
import { publicAddress } from "../vehicle/settings.ts";
import { build, MavlinkCodec } from "./codec.ts";
import type { MavlinkSettings } from "./settings.ts";
import { AutopilotStatus } from "./status.ts";
import { StatusTexts } from "./status-texts.ts";
import { openTransport, type Transport } from "./transport.ts";

/** ArduPilot's ground-station failsafe watches system 255. An onlooker must not trip it by leaving. */
const groundSystems = { control: 255, watch: 254 };
const groundComponent = 190;
const autopilotComponent = 1;
const answerSeconds = 1;

/** The conversation with one autopilot: heartbeats both ways, and commands with their answers. */
export class Autopilot {
  readonly status = new AutopilotStatus();
  readonly warnings: StatusTexts;
  /** The fields that address a message to this autopilot. */
  readonly target: { readonly targetSystem: number; readonly targetComponent: number };
  heardAt = Number.NEGATIVE_INFINITY;
  heartbeatAt = Number.NEGATIVE_INFINITY;
  readonly #settings: MavlinkSettings;
  readonly #system: number;
  readonly #codec: MavlinkCodec;
  readonly #transport: Transport;
  readonly #stopBeating: () => void;
  readonly #results = new Map<common.MavCmd, common.MavResult>();
  readonly #otherSystems = new Set<number>();

  constructor(settings: MavlinkSettings, { loop, report, role }: BodyContext, handle: (message: MavLinkData) => void) {
    this.target = { targetSystem: settings.systemId, targetComponent: autopilotComponent };
    this.warnings = new StatusTexts(loop.clock, (text) => report(`its autopilot says "${text}"`));
    this.#settings = settings;
    this.#system = groundSystems[role];
    this.#codec = new MavlinkCodec(this.#system, groundComponent);
    this.#transport = openTransport(settings.url, (bytes) => {
      let isOurs = false;
      for (const { system, component, message } of this.#codec.decode(bytes)) {
        if (component !== autopilotComponent) continue;
        if (system !== settings.systemId) this.#otherSystems.add(system);
        else {
          isOurs = true;
          this.#note(message, loop.clock.now());
          handle(message);
        }
      }
      return isOurs;
    });
    const { MavType, MavAutopilot, MavState } = minimal;
    const own = {
      type: MavType.GCS,
      autopilot: MavAutopilot.INVALID,
      systemStatus: MavState.ACTIVE,
      mavlinkVersion: 3,
    };
    const beat = (): void => this.send(build(minimal.Heartbeat, own));
    beat();
    this.#stopBeating = loop.clock.every(1, beat);
  }

  send(message: MavLinkData): void {
    this.#transport.send(this.#codec.encode(message));
  }

  /** Sends a command once, and awaits no answer. */
  tell(command: common.MavCmd, parameters: readonly number[]): void {
    const fields = Object.fromEntries(parameters.map((value, index) => [`_param${index + 1}`, value]));
    this.send(build(common.CommandLong, { ...this.target, ...fields, command }));
  }

  /** Sends a command once. Resolves with the answer, or undefined if none came. */
  async ask(loop: ControlLoop, command: common.MavCmd, parameters: number[]): Promise<common.MavResult | undefined> {
    loop.throwIfCancelled();
    this.#results.delete(command);
    this.tell(command, parameters);
    await loop.until(() => this.#results.has(command), answerSeconds);
    return this.#results.get(command);
  }

  /** Whether a new heartbeat came within `seconds`. An older one cannot show that a pilot has taken over since. */
  nextHeartbeat(loop: ControlLoop, seconds: number): Promise<boolean> {
    const before = this.heartbeatAt;
    return loop.until(() => this.heartbeatAt > before, seconds);
  }

  /** The vehicle's address, and what is known of why it is silent. */
  describe(): string {
    const others = this.status.heartbeat ? "" : [...this.#otherSystems].join(", ");
    const clue = this.#transport.error() ?? (others && `system ${others} is there; see systemId`);
    return `system ${this.#settings.systemId} at ${publicAddress(this.#settings.url)}${clue && ` (${clue})`}`;
  }

  close(): void {
    this.#stopBeating();
    this.#transport.close();
  }

  #note(message: MavLinkData, now: number): void {
    this.heardAt = now;
    this.status.take(message);
    if (message instanceof minimal.Heartbeat) this.heartbeatAt = now;
    if (message instanceof common.StatusText) this.warnings.take(message);
    if (message instanceof common.CommandAck && message.result !== common.MavResult.IN_PROGRESS) {
      // An answer to another ground station is not ours. MAVLink 1 does not say whose it is.
      const isOurs = message.targetSystem === 0 || message.targetSystem === this.#system;
      if (isOurs) this.#results.set(message.command, message.result);
    }
  }
}
