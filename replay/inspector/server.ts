import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { setImmediate } from "node:timers/promises";
import { InputError, messageOf } from "../../src/errors.ts";
import type { Batches } from "../../src/log/events.ts";
import type { GridMap } from "../../src/maps/grid-map.ts";
import type { Planner } from "../../src/planners/planner.ts";
import { Feed } from "./feed.ts";
import { createHandler } from "./routes.ts";

export interface InspectorOptions {
  /** The page's title: a file name or a mission id. */
  readonly name: string;
  /** If reading them throws, the page shows what came before, and the error's message. */
  readonly batches: Batches;
  /** The mission is under way, so the page opens on its latest horizon and follows it. */
  readonly live?: boolean;
  /** By default, any free port. */
  readonly port?: number;
  /** The true map, for the checks that need it. */
  readonly map?: GridMap;
  /** The planner to re-plan and explain with; by default, the built-in one that the log names. */
  readonly planner?: Planner;
}

export interface Inspector {
  readonly url: string;
  close(): Promise<void>;
}

/** Serves the inspector page on loopback. It resolves once it listens, and reads the log from then on. */
export async function startInspector(options: InspectorOptions): Promise<Inspector> {
  const feed = new Feed();
  const server = createServer(createHandler(feed, options));
  await listen(server, options.port ?? 0);
  feed.publish({ kind: "opened", name: options.name, live: options.live ?? false });
  void readInto(feed, options.batches);
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    async close(): Promise<void> {
      feed.stop();
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await closed;
    },
  };
}

async function listen(server: Server, port: number): Promise<void> {
  try {
    await once(server.listen(port, "127.0.0.1"), "listening");
  } catch (error) {
    const cause = (error as NodeJS.ErrnoException).code === "EADDRINUSE" ? "it is in use" : messageOf(error);
    throw new InputError(`the inspector cannot listen on port ${port}: ${cause}; choose another port`);
  }
}

async function readInto(feed: Feed, batches: Batches): Promise<void> {
  try {
    for await (const events of batches) {
      if (feed.isStopped) return;
      feed.publish({ kind: "batch", events });
      // A source that never waits would keep the page from being served.
      await setImmediate();
    }
    feed.publish({ kind: "closed" });
  } catch (error) {
    feed.publish({ kind: "closed", problem: messageOf(error) });
  }
}
