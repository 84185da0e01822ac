import type { Command } from "commander";
import { resolvePlanner } from "../files/planners/load-planner.ts";
import { CoveyError } from "../src/errors.ts";
import type { Batch } from "../src/log/events.ts";
import { addLogSource, type LogSourceOptions, openLog } from "./options/log-source.ts";
import { addMapOptions, loadMap, type MapOptions } from "./options/map.ts";
import { wholeNumber } from "./options/parsers.ts";
import { interruptSignal, whenAborted } from "./terminal/interrupt.ts";
import { note, printResult, warn } from "./terminal/print.ts";

interface InspectOptions extends LogSourceOptions, MapOptions {
  readonly port?: number;
  readonly map?: string;
  readonly planner?: string;
  readonly json?: boolean;
}

export function register(program: Command): void {
  const command = addLogSource(program.command("inspect"))
    .description("serve a web page that shows a log or a live mission")
    .option("--port <port>", "the loopback port to listen on (default: any free one)", wholeNumber(0, 65535))
    .option("--planner <name|module>", "the planner to re-plan and explain with (default: the log's)")
    .option("--map <map>", "the true map, to verify sensing and coverage against");
  addMapOptions(command).option("--json", "print the URL as a JSON object").action(inspect);
}

async function inspect(log: string | undefined, options: InspectOptions): Promise<void> {
  const signal = interruptSignal();
  const live = log === undefined;
  const { name, batches } = openLog(log, options, { follow: live, signal, onWarning: raise });
  const map = options.map === undefined ? undefined : await loadMap(options.map, options);
  const planner = options.planner === undefined ? undefined : await resolvePlanner(options.planner);
  // A file with nothing to show fails here. A live mission may be yet to start.
  if (!live) for await (const _opening of batches) break;
  const { startInspector } = await import("../replay/inspector/server.ts");
  const { url, close } = await startInspector({
    name,
    batches: warning(batches),
    live,
    port: options.port,
    map,
    planner,
  });
  printResult(options.json, { url }, () => url);
  note("Open this address in a browser. Ctrl-C stops the inspector.");
  await whenAborted(signal);
  await close();
}

/** A log that is cut short ends in an error, which the page shows like any other damage. */
function raise(problem: string): never {
  throw new CoveyError(problem);
}

/** The same batches, with what goes wrong told on the terminal too. */
async function* warning(batches: AsyncIterable<Batch>): AsyncGenerator<Batch> {
  try {
    yield* batches;
  } catch (error) {
    if (error instanceof CoveyError) warn(error.message);
    throw error;
  }
}
