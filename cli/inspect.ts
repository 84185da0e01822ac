import type { Command } from "commander";
import { resolvePlanner } from "../files/planners/load-planner.ts";
import type { InspectorOptions } from "../replay/inspector/server.ts";
import { builtInPlannerFor } from "../replay/replan.ts";
import { CoveyError, InputError } from "../src/errors.ts";
import type { Batch } from "../src/log/events.ts";
import { foldEvents } from "../src/mission/fold.ts";
import type { Planner } from "../src/planners/planner.ts";
import { addLogSource, type LogSourceOptions, openLog } from "./options/log-source.ts";
import { addMapOptions, loadMap, type MapOptions } from "./options/map.ts";
import { natsAccessOf } from "./options/nats.ts";
import { wholeNumber } from "./options/parsers.ts";
import { interruptSignal, whenAborted } from "./terminal/interrupt.ts";
import { note, printResult, warn } from "./terminal/print.ts";

interface InspectOptions extends LogSourceOptions, MapOptions {
  readonly port?: number;
  readonly map?: string;
  readonly planner?: string;
  readonly control?: boolean;
  readonly json?: boolean;
}

export function register(program: Command): void {
  const command = addLogSource(program.command("inspect"))
    .argument("[other]", "a second log, to show beside the first")
    .description("serve a web page that shows a log, two logs side by side, or a live mission")
    .option("--port <port>", "the loopback port to listen on (default: any free one)", wholeNumber(0, 65535))
    .option("--planner <name|path>", "the planner to re-plan and explain with (default: the log's)")
    .option("--map <map>", "the true map, to verify sensing and coverage against")
    .option("--control", "let the page pause, abort and steer the live mission; needs an operator's login");
  addMapOptions(command).option("--json", "print the URL as a JSON object").action(inspect);
}

async function inspect(log: string | undefined, other: string | undefined, options: InspectOptions): Promise<void> {
  const signal = interruptSignal();
  const live = log === undefined;
  if (options.control && !live)
    throw new InputError("--control steers a live mission; give --nats and --mission, not a log");
  const sources = [log, ...(other === undefined ? [] : [other])].map((each) =>
    openLog(each, options, { follow: live, signal, onWarning: raise }),
  );
  const map = options.map === undefined ? undefined : await loadMap(options.map, options);
  const planner = options.planner === undefined ? undefined : await resolvePlanner(options.planner);
  // A file with nothing to show fails here. A live mission may be yet to start.
  const openings = live ? [] : await Promise.all(sources.map(({ batches }) => firstOf(batches)));
  const shown = sources.map(({ name, batches }, at) => {
    const isItsPlanner = sources.length === 1 || (planner && isMeantFor(planner, openings, at));
    return { name, batches: warning(batches), map, planner: isItsPlanner ? planner : undefined };
  });
  const onCommand = options.control ? await connectOperator(options) : undefined;
  const { startInspector } = await import("../replay/inspector/server.ts");
  const { url, close } = await startInspector({ ...shown[0], beside: shown[1], live, port: options.port, onCommand });
  printResult(options.json, { url }, () => url);
  note("Open this address in a browser. Ctrl-C stops the inspector.");
  if (onCommand) note("Whoever has this address, with its key, can steer the mission.");
  await whenAborted(signal);
  await close();
}

async function firstOf(batches: AsyncIterable<Batch>): Promise<Batch> {
  for await (const batch of batches) return batch;
  return [];
}

/** Of two logs, the planner goes with those that it made. If it made neither, it stands in for any that is not built in. */
function isMeantFor({ name }: Planner, openings: readonly Batch[], at: number): boolean {
  const recorded = openings.map((opening) => foldEvents(undefined, opening).settings.planner);
  return recorded.some((each) => each.name === name) ? recorded[at].name === name : !builtInPlannerFor(recorded[at]);
}

/** Refuses a login that may only watch now, and not at the first urgent command. */
async function connectOperator(options: InspectOptions): Promise<InspectorOptions["onCommand"]> {
  const { operateMission, requireOperatorRights } = await import("../actors/nats/operator.ts");
  const [access, mission] = [await natsAccessOf(options.nats as string, options), options.mission as string];
  await requireOperatorRights(access, mission);
  return (request) => operateMission(access, { ...request, mission });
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
