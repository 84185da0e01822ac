import { setTimeout as sleep } from "node:timers/promises";
import { CoveyError } from "../../src/errors.ts";
import { causeOf, remedyFor } from "./api-errors.ts";
import type { NatsLink } from "./link.ts";

/** How long to wait for a log that is out of reach; for ever unless told. */
export interface Patience {
  readonly timeoutMs?: number;
  readonly signal?: AbortSignal;
  readonly onNotice?: (text: string) => void;
}

const quietMs = 2000;

/** Repeats an attempt while the server or a stream's leader is away. `what` names the thing that is out of reach. */
export async function persist<Result>(
  link: NatsLink,
  what: string,
  attempt: () => Promise<Result>,
  { timeoutMs = Number.POSITIVE_INFINITY, signal, onNotice }: Patience,
): Promise<Result> {
  const startedMs = performance.now();
  const said = new Set<string>();
  let refusals = 0;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      link.throwIfFinal(error);
      const [cause, remedy] = [causeOf(error), remedyFor(error)];
      refusals = remedy ? refusals + 1 : 0;
      // A server that is stopping may refuse for a moment, and a cluster for as long as it lacks a node.
      if (refusals > (link.connection.info?.cluster ? 300 : 5)) {
        throw new CoveyError(`cannot write ${what} at ${link.label} (${cause}); ${remedy}`);
      }
      const waitedMs = performance.now() - startedMs;
      const problem = `${what} at ${link.label} (${cause})${remedy ? `; ${remedy}` : ""}`;
      if (signal?.aborted || waitedMs > timeoutMs) throw new CoveyError(`cannot reach ${problem}`);
      if (waitedMs > quietMs && !said.has(cause)) {
        said.add(cause);
        onNotice?.(`waiting for ${problem}`);
      }
      await sleep(100);
    }
  }
}
