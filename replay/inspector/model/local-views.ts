import { fuseView } from "../../../src/mission/fuse.ts";
import { View } from "../../../src/view.ts";
import type { Horizon, Recording } from "./recording.ts";

/** All that one robot has reported, horizon by horizon: the map as it alone knows it. */
export class LocalViews {
  readonly robot: number;
  readonly #recording: Recording;
  /** Entry n holds the reports of the first n horizons. */
  readonly #views: View[];

  constructor(recording: Recording, robot: number) {
    this.robot = robot;
    this.#recording = recording;
    this.#views = [View.unexplored(recording.settings)];
  }

  at(horizon: Horizon): View {
    // A horizon without a plan may get more events, so its view is not kept.
    const settled = horizon.plan ? horizon.number : horizon.number - 1;
    while (this.#views.length <= settled) this.#views.push(this.#fuse(this.#recording.horizon(this.#views.length)));
    return horizon.plan ? this.#views[settled] : this.#fuse(horizon);
  }

  #fuse(horizon: Horizon): View {
    const before = this.#views[horizon.number - 1];
    return before.edit((editor) => {
      for (const event of this.#recording.eventsOf(horizon)) {
        if (event.type === "view-reported" && event.robot === this.robot) fuseView(before, editor, event);
      }
    });
  }
}
