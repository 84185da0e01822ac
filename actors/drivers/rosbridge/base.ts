import type { ControlLoop } from "../vehicle/control-loop.ts";
import { isStopCommand, velocityCommand } from "./messages.ts";
import { type RosbridgeSettings, resolveTopic } from "./settings.ts";
import type { Topics } from "./topics.ts";

/** Also what is assumed of a server that echoes nothing. */
const longestLagSeconds = 0.6;

/** The motors' end of a robot. Many keep their last speed for ever, so a stop has to be proved. */
export class Base {
  readonly topic: string;
  /** There and back. */
  lagSeconds = longestLagSeconds;
  readonly #settings: RosbridgeSettings;
  readonly #topics: Topics;
  #isEngaged = false;

  constructor(settings: RosbridgeSettings, topics: Topics) {
    this.topic = resolveTopic(settings, settings.commandTopic);
    this.#settings = settings;
    this.#topics = topics;
  }

  /** Until this, no command is sent. It times a few stops on their way to ROS and back. */
  async engage(loop: ControlLoop): Promise<void> {
    let hasEchoed = false;
    this.#topics.advertise(this.topic, this.#settings.commandType);
    this.#topics.subscribe(this.topic, this.#settings.commandType, () => {
      hasEchoed = true;
    });
    this.#isEngaged = true;
    const times: number[] = [];
    try {
      while (times.length < 3) {
        const sentAt = loop.clock.now();
        hasEchoed = false;
        this.command(0, 0);
        await loop.until(() => hasEchoed, 1);
        times.push(loop.clock.now() - sentAt);
      }
    } finally {
      this.#topics.unsubscribe(this.topic);
    }
    // The first may have waited for ROS to join the two ends.
    this.lagSeconds = Math.min(longestLagSeconds, Math.max(...times.slice(1)));
  }

  command(ahead: number, turn: number): void {
    if (this.#isEngaged) this.#topics.publish(this.topic, velocityCommand(this.#settings.commandType, ahead, turn));
  }

  /**
   * Repeats a stop until it has come back from ROS and the robot stands still, and says whether both were seen.
   * Standstill alone is not enough: a stalled link may still hold an order to drive.
   */
  async stop(loop: ControlLoop, isStill: () => boolean, report: (text: string) => void): Promise<boolean> {
    if (!this.#isEngaged) return false;
    const { commandType, lostSeconds, stuckSeconds } = this.#settings;
    const topics = this.#topics;
    let hasEchoed = false;
    topics.subscribe(this.topic, commandType, (message) => {
      hasEchoed = isStopCommand(message);
    });
    let connectedAt = Number.NEGATIVE_INFINITY;
    const connect = (): void => {
      connectedAt = loop.clock.now();
      topics.connect();
    };
    const hasStopped = (): boolean => {
      if (topics.failure !== undefined && loop.clock.now() - connectedAt >= 1) connect();
      this.command(0, 0);
      return isStill() && hasEchoed;
    };
    if (await loop.until(hasStopped, lostSeconds)) return true;
    report(
      hasEchoed
        ? "the stop has reached ROS, but no pose shows that it stands still; CHECK IT"
        : `the stop has not got through ${topics.address}; unless its base times out, STOP IT BY HAND`,
    );
    // The old connection may be dead without having closed.
    if (!hasEchoed) connect();
    if (!(await loop.until(hasStopped, stuckSeconds))) return false;
    report("it has stopped now");
    return true;
  }
}
