import { join } from "node:path";
import { readLogFile } from "../../files/log-reader.ts";
import type { Batch } from "../../src/log/events.ts";
import { projectRoot } from "../harness/cli.ts";

/** A log with every event of format 1. It stands for the logs that users have kept, so it is never written anew. */
export const formatOnePath = join(projectRoot, "test/fixtures/logs/format-1.jsonl");

export async function formatOne() {
  const batches: Batch[] = [];
  for await (const batch of readLogFile(formatOnePath)) batches.push(batch);
  return batches;
}
