import type { SealedBatch } from "./chain.ts";
import type { Batch } from "./events.ts";

/** A log as a reader gives it, or as `simulateLog` and `onBatch` do. */
export type LogSource = Iterable<Batch | SealedBatch> | AsyncIterable<Batch | SealedBatch>;

export function eventsIn(batch: Batch | SealedBatch): Batch {
  return "events" in batch ? batch.events : batch;
}

export async function* batchesOf(source: LogSource): AsyncGenerator<Batch> {
  for await (const batch of source) yield eventsIn(batch);
}
