import { DriverFault } from "../driver.ts";
import type { Body, RangeSensor } from "./body.ts";
import type { Feed } from "./feed.ts";
import { type Pace, tickSeconds } from "./pace.ts";
import type { Tuning } from "./settings.ts";
import { judgeLane, type Sight } from "./sight.ts";
import { type Stance, wrapAngle } from "./stance.ts";

/** A `Sight` and the time of the reading behind it. */
export type DatedSight = Sight & { readonly measuredAt: number };

/** The one way to a body's measurements. It gives out nothing stale. */
export class Senses {
  readonly #body: Body;
  readonly #tuning: Tuning;
  readonly #pace: Pace;

  constructor(body: Body, tuning: Tuning, pace: Pace) {
    this.#body = body;
    this.#tuning = tuning;
    this.#pace = pace;
  }

  /** Waits until every feed has given a fresh value. */
  async awaitFeeds(): Promise<void> {
    const { staleSeconds, connectSeconds } = this.#tuning;
    const feeds: Feed<unknown>[] = [this.#body.stance, ...this.#body.sensors.map(({ feed }) => feed)];
    const silent = (): Feed<unknown> | undefined => feeds.find((feed) => !feed.within(staleSeconds));
    await this.#pace.until(() => {
      this.#body.check();
      return !silent();
    }, connectSeconds);
    const cause = silent()?.explainSilence(staleSeconds);
    if (cause) throw new DriverFault("sensor", `${cause}; ${this.#body.advice.silent()}`);
  }

  /** Where the vehicle is. It is held still for as long as that is not known. */
  async locate(): Promise<Stance> {
    const { stance } = this.#body;
    for (let waited = 0; ; waited += tickSeconds) {
      this.#body.check();
      const here = stance.within(this.#tuning.staleSeconds);
      if (here) return here;
      this.#body.brake();
      if (waited >= this.#tuning.lostSeconds) {
        throw this.blindness(`its position is unknown: ${stance.explainSilence(this.#tuning.staleSeconds)}`);
      }
      await this.#pace.tick();
    }
  }

  /** What the latest reading says of the lane to `end`. */
  sight(end: Stance, here: Stance): DatedSight {
    const offAxis = ({ facing }: RangeSensor): number =>
      facing === undefined ? 0 : Math.abs(wrapAngle(here.yaw + facing - end.yaw));
    const { feed } = this.#body.sensors.reduce((best, next) => (offAxis(next) < offAxis(best) ? next : best));
    const { measuredAt } = feed;
    const sweep = feed.within(this.#tuning.staleSeconds);
    if (!sweep) {
      return { verdict: "unknown", cause: feed.explainSilence(this.#tuning.staleSeconds), echo: undefined, measuredAt };
    }
    const sight = judgeLane(sweep, end, this.#tuning);
    return sight.verdict === "unknown"
      ? { ...sight, cause: `${feed.name} ${sight.cause}`, measuredAt }
      : { ...sight, measuredAt };
  }

  /** The fault for missing data: the link's, if nothing else comes either. */
  blindness(message: string): DriverFault {
    const dead = this.#body.deadLink(this.#tuning.lostSeconds);
    return dead ? new DriverFault("link", dead) : new DriverFault("sensor", message);
  }
}
