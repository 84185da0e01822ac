import { PassThrough } from "node:stream";
import type { Batch } from "../../src/log/events.ts";

export interface BatchQueue {
  readonly batches: AsyncIterable<Batch>;
  push(batch: Batch): void;
  end(): void;
}

/** Hands the batches of a running mission to a reader, without making the mission wait for it. */
export function batchQueue(): BatchQueue {
  const stream = new PassThrough({ objectMode: true });
  return { batches: stream, push: (batch) => void stream.write(batch), end: () => void stream.end() };
}
