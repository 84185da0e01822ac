import type { MissionEvent } from "../../../src/log/events.ts";
import { foldEvents } from "../../../src/mission/fold.ts";
import type { MissionState } from "../../../src/mission/state.ts";
import { lastIndexWhere } from "./bisect.ts";

/** A checkpoint is kept after this many batches or events, whichever comes first. That bounds the cost of a seek. */
const checkpointEvery = { batches: 32, events: 1000 };
const recentStates = 8;

interface Checkpoint {
  readonly place: number;
  readonly state: MissionState;
}

/**
 * The state at any place in a log. Each state has its own array of robots, so keeping all those of a continuous
 * mission would take gigabytes. Places count events or batches, as the owner likes.
 */
export class FoldIndex {
  readonly #eventsBetween: (from: number, to: number) => readonly MissionEvent[];
  readonly #checkpoints: Checkpoint[] = [];
  readonly #recent: Checkpoint[] = [];
  #sinceCheckpoint = { batches: 0, events: 0 };

  constructor(eventsBetween: (from: number, to: number) => readonly MissionEvent[]) {
    this.#eventsBetween = eventsBetween;
  }

  /** Tells of the state after one more batch, of `events` events. */
  note(place: number, state: MissionState, events: number): void {
    const since = this.#sinceCheckpoint;
    since.batches++;
    since.events += events;
    const isDue = since.batches >= checkpointEvery.batches || since.events >= checkpointEvery.events;
    if (!isDue && this.#checkpoints.length > 0) return;
    this.#checkpoints.push({ place, state });
    this.#sinceCheckpoint = { batches: 0, events: 0 };
  }

  stateAt(place: number): MissionState {
    let nearest: Checkpoint | undefined =
      this.#checkpoints[lastIndexWhere(this.#checkpoints, (each) => each.place <= place)];
    for (const each of this.#recent) if (each.place <= place && each.place > (nearest?.place ?? 0)) nearest = each;
    if (nearest?.place === place) return nearest.state;
    const state = foldEvents(nearest?.state, this.#eventsBetween(nearest?.place ?? 0, place));
    if (this.#recent.push({ place, state }) > recentStates) this.#recent.shift();
    return state;
  }
}
