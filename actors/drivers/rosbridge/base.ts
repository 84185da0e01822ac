import type { ControlLoop } from "../vehicle/control-loop.ts";
import { isStopCommand, velocityCommand } from "./messages.ts";
import { type RosbridgeSettings, resolveTopic } from "./settings.ts";
import type { Topics } from "./topics.ts";

/** The motors' end of a robot. Many keep their last speed for ever, so a stop has to be proved. */
export class Base {
  readonly topic: string;
  readonly #settings: RosbridgeSettings;
  readonly #topics: Topics;
  #isEngaged = false;

  constructor(settings: RosbridgeSettings, topics: Topics) {
    this.topic = resolveTopic(settings, settings.commandTopic);
    this.#settings = settings;
    this.#topics = topics;
  }

  /** Until this, no command is sent. */
  engage(): void {
    this.#topics.advertise(this.topic, this.#settings.commandType);
    this.#isEngaged = true;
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
