import { DriverFault } from "../driver.ts";
import type { Body, RangeSensor } from "./body.ts";
import { type ControlLoop, tickSeconds } from "./control-loop.ts";
import { flawOf, judgeLane, type LaneCheck } from "./lane-check.ts";
import type { SensorStream } from "./sensor-stream.ts";
import type { Tuning } from "./settings.ts";
import { type WorldPose, wrapAngle } from "./world-pose.ts";

/** A `LaneCheck` and the time of the reading behind it. */
export type DatedLaneCheck = LaneCheck & { readonly measuredAt: number };

/** The one way to a body's measurements. It gives out nothing stale. */
export class Perception {
  readonly #body: Body;
  readonly #tuning: Tuning;
  readonly #loop: ControlLoop;

  constructor(body: Body, tuning: Tuning, loop: ControlLoop) {
    this.#body = body;
    this.#tuning = tuning;
    this.#loop = loop;
  }

  /** Why a stream has no fresh value, if one has none. */
  silence(): string | undefined {
    const { staleSeconds } = this.#tuning;
    const streams: SensorStream<unknown>[] = [this.#body.pose, ...this.#body.sensors.map(({ stream }) => stream)];
    return streams.find((stream) => !stream.within(staleSeconds))?.explainSilence(staleSeconds);
  }

  /** Waits until every stream has given a fresh value. */
  async awaitStreams(): Promise<void> {
    await this.#loop.until(() => {
      this.#body.check();
      return !this.silence();
    }, this.#tuning.connectSeconds);
    const cause = this.silence();
    if (cause) throw new DriverFault("sensor", `${cause}; ${this.#body.advice.silent()}`);
  }

  /** What is wrong with each sensor that gives no usable reading for `lostSeconds`. */
  async findFlaws(): Promise<string[]> {
    const { staleSeconds, lostSeconds } = this.#tuning;
    const flaws = new Map(this.#body.sensors.map(({ stream }) => [stream, ""]));
    await this.#loop.until(() => {
      for (const stream of flaws.keys()) {
        const sweep = stream.within(staleSeconds);
        const flaw = sweep && flawOf(sweep.ranges[0], sweep, this.#tuning);
        if (sweep && !flaw) flaws.delete(stream);
        else flaws.set(stream, flaw ? `${stream.name} ${flaw}` : stream.explainSilence(staleSeconds));
      }
      return flaws.size === 0;
    }, lostSeconds);
    return [...flaws.values()];
  }

  async requireReadings(): Promise<void> {
    const [flaw] = await this.findFlaws();
    if (flaw) throw new DriverFault("sensor", `it is not armed, as ${flaw}`);
  }

  /** Where the vehicle is. It is held still for as long as that is not known. */
  async locate(): Promise<WorldPose> {
    const { pose } = this.#body;
    for (let waited = 0; ; waited += tickSeconds) {
      this.#body.check();
      const here = pose.within(this.#tuning.staleSeconds);
      if (here) return here;
      this.#body.brake();
      if (waited >= this.#tuning.lostSeconds) {
        throw this.missingDataFault(`its position is unknown: ${pose.explainSilence(this.#tuning.staleSeconds)}`);
      }
      await this.#loop.tick();
    }
  }

  /** What the latest reading says of the lane to `end`. Without sensors, the coordinator's word is taken for it. */
  checkLane(end: WorldPose, here: WorldPose): DatedLaneCheck {
    if (this.#body.sensors.length === 0)
      return { verdict: "clear", echo: undefined, measuredAt: this.#body.pose.measuredAt };
    const offAxis = ({ facing }: RangeSensor): number =>
      facing === undefined ? 0 : Math.abs(wrapAngle(here.yaw + facing - end.yaw));
    const { stream } = this.#body.sensors.reduce((best, next) => (offAxis(next) < offAxis(best) ? next : best));
    const { measuredAt } = stream;
    const sweep = stream.within(this.#tuning.staleSeconds);
    if (!sweep) {
      return {
        verdict: "unknown",
        cause: stream.explainSilence(this.#tuning.staleSeconds),
        echo: undefined,
        measuredAt,
      };
    }
    const check = judgeLane(sweep, end, this.#tuning);
    return check.verdict === "unknown"
      ? { ...check, cause: `${stream.name} ${check.cause}`, measuredAt }
      : { ...check, measuredAt };
  }

  /** The fault for missing data: the link's, if nothing else comes either. */
  missingDataFault(message: string): DriverFault {
    const dead = this.#body.deadLink(this.#tuning.lostSeconds);
    return dead ? new DriverFault("link", dead) : new DriverFault("sensor", message);
  }
}
