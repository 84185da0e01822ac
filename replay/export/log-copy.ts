import { batchesOf, type LogSource } from "../../src/log/batches.ts";

/** The log's committed lines as they were written, so the copy has the same hash chain. */
export async function* logLines(log: LogSource): AsyncGenerator<string> {
  for await (const batch of batchesOf(log)) yield batch.map((event) => `${JSON.stringify(event)}\n`).join("");
}
