import { formatMovingAiMap } from "../../src/formats/moving-ai.ts";
import type { Batches } from "../../src/log/events.ts";
import { foldEvents } from "../../src/mission/fold.ts";
import type { MissionState } from "../../src/mission/state.ts";
import { CellState } from "../../src/view.ts";

/** The log's committed lines as they were written, so the copy has the same hash chain. */
export async function* logLines(batches: Batches): AsyncGenerator<string> {
  for await (const batch of batches) yield batch.map((event) => `${JSON.stringify(event)}\n`).join("");
}

/** What the robots found, as a Moving AI map. Cells that they never saw are obstacles. */
export async function* discoveredMap(batches: Batches): AsyncGenerator<string> {
  let state: MissionState | undefined;
  for await (const batch of batches) state = foldEvents(state, batch);
  if (!state) return;
  const { width, height } = state.view;
  yield formatMovingAiMap({ width, height, free: state.view.cells().map((cell) => Number(cell >= CellState.goal)) });
}
