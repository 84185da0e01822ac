import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import type { ControlRequest } from "../../machines/protocol.ts";
import { InputError, messageOf } from "../../src/errors.ts";
import { batchesOf, type LogSource } from "../../src/log/batches.ts";
import type { GridMap } from "../../src/maps/grid-map.ts";
import type { Planner } from "../../src/planners/planner.ts";
import { Broadcast } from "./broadcast.ts";
import { createHandler } from "./routes.ts";

export interface InspectorOptions {
  /** The page's title: a file name or a mission id. */
  readonly name: string;
  /** If reading them throws, the page shows what came before, and the error's message. */
  readonly batches: LogSource;
  /** The mission is under way, so the page opens on its latest horizon and follows it. */
  readonly live?: boolean;
  /** By default, any free port. */
  readonly port?: number;
  /** The true map, for the checks that need it. */
  readonly map?: GridMap;
  /** The planner to re-plan and explain with; by default, the built-in one that the log names. */
  readonly planner?: Planner;
  /** A second mission, to show beside this one. */
  readonly beside?: Pick<InspectorOptions, "name" | "batches" | "map" | "planner">;
  /**
   * Gives the page an operator's controls, and carries out each command. The message of an error is shown to the
   * operator. Only a page that was opened at `Inspector.url`, which then holds a key, can send any.
   */
  readonly onCommand?: (request: ControlRequest) => Promise<unknown>;
}

export interface Inspector {
  readonly url: string;
  close(): Promise<void>;
}

/** Serves the inspector page on loopback. It resolves once it listens, and reads the log from then on. */
export async function startInspector(options: InspectorOptions): Promise<Inspector> {
  const { beside, onCommand } = options;
  const missions = [options, ...(beside ? [{ ...beside, live: false }] : [])].map((mission) => ({
    ...mission,
    broadcast: new Broadcast(),
  }));
  const control = onCommand && { onCommand, key: randomBytes(16).toString("hex") };
  const server = createServer(createHandler(missions, control));
  await listen(server, options.port ?? 0);
  for (const { broadcast, name, live = false, batches } of missions) {
    broadcast.publish({ kind: "opened", name, live, hasBeside: beside && true, takesCommands: control && true });
    void broadcast.publishLog(batchesOf(batches));
  }
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/${control ? `#key=${control.key}` : ""}`,
    async close(): Promise<void> {
      for (const { broadcast } of missions) broadcast.stop();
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
