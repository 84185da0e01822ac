import { randomUUID } from "node:crypto";
import { basename } from "node:path";
import { type Command, Option } from "commander";
import { type MissionStatus, statusOf } from "../actors/mission-status.ts";
import { type RunOptions, runMission } from "../actors/run-mission.ts";
import type { LoadedMap } from "../files/load-map.ts";
import { LogFileWriter } from "../files/log-writer.ts";
import { resolvePlanner } from "../files/planners/load-planner.ts";
import type { FieldFit } from "../files/read-field.ts";
import { checkOutput } from "../files/write-output.ts";
import { batchQueue } from "../replay/inspector/batch-queue.ts";
import { InputError } from "../src/errors.ts";
import { countReachable } from "../src/maps/components.ts";
import { type Deployment, deployments } from "../src/maps/deploy.ts";
import { coveredCount } from "../src/mission/knowledge/findings.ts";
import { checkScenario, type Scenario } from "../src/mission/scenario.ts";
import type { MissionTime } from "../src/mission/simulation/move-timer.ts";
import type { MissionState } from "../src/mission/state.ts";
import type { Model } from "../src/motion.ts";
import { plural } from "../src/plural.ts";
import { batteryOf } from "./options/battery.ts";
import { addChoiceOptions, type ChoiceOptions, choicesOf } from "./options/choices.ts";
import { addMapOptions, chooseStarts, loadMap, loadPrior, type MapOptions, mapInputs } from "./options/map.ts";
import { blockedTimeoutOption, modelOption, plannerOption, robotsOption, stepOption } from "./options/mission.ts";
import { addNatsOptions, type NatsOptions, natsAccessOf } from "./options/nats.ts";
import { parseSeed, wholeNumber } from "./options/parsers.ts";
import { addSimulationOptions, type SimulationOptions } from "./options/simulation.ts";
import { groundRows } from "./terminal/ground-rows.ts";
import { interruptSignal, whenAborted } from "./terminal/interrupt.ts";
import { formatSummary } from "./terminal/mission-summary.ts";
import { endProgress, formatNumber, note, printResult, showProgress } from "./terminal/print.ts";

interface Options extends MapOptions, NatsOptions, ChoiceOptions, SimulationOptions {
  readonly robots?: number;
  readonly starts?: string;
  readonly seed: number;
  readonly deploy?: Deployment;
  readonly model?: Model;
  readonly planner?: string;
  readonly transport: "nats" | "memory";
  readonly stepMs?: number;
  readonly blockedTimeout?: number;
  readonly out?: string;
  readonly force?: boolean;
  readonly inspect?: boolean;
  readonly port?: number;
  readonly json?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command("run")
    .description("cover a map with simulated robots")
    .argument("<map>", "a Moving AI .map, an OnDemCPP workspace, a ROS map's YAML, an image, or a field's outline")
    .addOption(robotsOption("the size of the fleet"))
    .option("--starts <file>", "a CSV of x,y[,heading], or a .scen")
    .option("--seed <s>", "chooses the starts and breaks ties", parseSeed, 0)
    .addOption(new Option("--deploy <how>", "where seeded starts lie").choices(deployments).conflicts("starts"))
    .addOption(modelOption())
    .addOption(plannerOption())
    .addOption(new Option("--transport <kind>", "memory needs no server").choices(["nats", "memory"]).default("nats"))
    .addOption(stepOption())
    .addOption(blockedTimeoutOption())
    .option("--out <log>", "write the event log to a .jsonl or .jsonl.gz file")
    .option("--force", "replace that file if it exists")
    .option("--inspect", "show the mission in the inspector as it runs")
    .option("--port <p>", "the inspector's port (default: a free one)", wholeNumber(0, 65_535))
    .option("--json", "print the result as JSON");
  addSimulationOptions(addChoiceOptions(command, "none, or hidden with people or doors"));
  addNatsOptions(addMapOptions(command), false).action(run);
}

async function run(mapPath: string, options: Options): Promise<void> {
  const { out, force, nats, transport } = options;
  if (nats !== undefined && transport === "memory") throw new InputError("give --nats or --transport memory, not both");
  const inputs = [mapPath, options.starts, options.planner, options.prior, options.docks, ...mapInputs(options)];
  if (out !== undefined) await checkOutput(out, { force, inputs });
  const scenario = await loadScenario(mapPath, options);
  checkScenario(scenario);
  const { reachable, unreachable } = countReachable(scenario.map, scenario.starts);
  const signal = interruptSignal();
  const inspector = options.inspect ? await openInspector(scenario, options.port) : undefined;
  let file: LogFileWriter | undefined;
  let isAreaReduced = false;
  const onBatch: RunOptions["onBatch"] = (batch, state) => {
    file?.write(batch);
    inspector?.push(batch.events);
    isAreaReduced ||= batch.events[0].type === "keep-out-added";
    showProgress(() => {
      const covered = coveredCount(state);
      const share = Math.floor((100 * covered) / reachable);
      return `${share}% covered (${covered} of ${reachable} cells), horizon ${state.horizon}, step ${state.steps}`;
    });
  };
  try {
    file = out === undefined ? undefined : new LogFileWriter(out, force ?? false);
    const startedMs = performance.now();
    let time: MissionTime | undefined;
    const state = await runOverTransport(scenario, options, {
      signal,
      onBatch,
      stepMs: options.stepMs,
      onNotice: note,
      onTime: (measured) => {
        time = measured;
      },
    }).finally(() => {
      endProgress();
      file?.close();
      inspector?.end();
    });
    const { fieldFit, zoneLeftOutCells } = scenario.map;
    report(
      state,
      isAreaReduced ? statusOf(state) : judged(statusOf(state), reachable),
      {
        ...time,
        ...fieldFit,
        zoneLeftOutCells,
        reachable,
        unreachable,
        wallSeconds: (performance.now() - startedMs) / 1000,
      },
      options,
    );
    if (inspector && !signal.aborted) {
      note(`The inspector stays at ${inspector.url} until Ctrl-C.`);
      await whenAborted(signal);
    }
  } finally {
    await inspector?.close();
  }
}

async function loadScenario(mapPath: string, options: Options): Promise<Scenario & { readonly map: LoadedMap }> {
  const planner = await resolvePlanner(options.planner ?? "ondemand");
  const map = await loadMap(mapPath, options);
  const starts = await chooseStarts(map, options);
  const mission = options.mission ?? `run-${randomUUID().slice(0, 8)}`;
  const prior = options.prior === undefined ? undefined : await loadPrior(options.prior, map, options);
  const { model, seed, moveSeconds, jitter, people, door: doors, blockedTimeout: blockedTimeoutSeconds } = options;
  const recheck = options.recheck ?? (people || doors || options.recheckAfter ? "hidden" : "none");
  const battery = await batteryOf(options, map, options.stepMs ? options.stepMs / 1000 : moveSeconds);
  const world = { map, mapName: basename(mapPath), moveSeconds, jitter, people, doors, blockedTimeoutSeconds };
  return { ...world, ...choicesOf(options, prior), battery, recheck, starts, planner, model, seed, mission };
}

async function openInspector(
  { map, planner, mapName = "mission" }: Scenario,
  port: number | undefined,
): Promise<ReturnType<typeof batchQueue> & { readonly url: string; close(): Promise<void> }> {
  const { startInspector } = await import("../replay/inspector/server.ts");
  const queue = batchQueue();
  const { url, close } = await startInspector({
    name: mapName,
    batches: queue.batches,
    live: true,
    port,
    map,
    planner,
  });
  note(`Inspector: ${url}`);
  return { ...queue, url, close };
}

async function runOverTransport(scenario: Scenario, options: Options, running: RunOptions): Promise<MissionState> {
  if (options.transport === "memory") return runMission(scenario, running);
  if (options.nats !== undefined) {
    return runMission(scenario, { ...running, nats: await natsAccessOf(options.nats, options) });
  }
  const { startServer } = await import("../actors/nats/server.ts");
  const server = await startServer({ onNotice: note });
  try {
    return await runMission(scenario, { ...running, nats: { url: server.url } });
  } finally {
    await server.stop();
  }
}

/** The simulation knows what the coordinator cannot: that someone was taken for a wall. */
function judged(status: MissionStatus, reachable: number): MissionStatus {
  if (status.status !== "complete" || status.covered >= reachable) return status;
  const missed = plural(reachable - status.covered, "reachable cell");
  const reason = `the coordinator ended it as complete, but took a person or a door for a wall and missed ${missed}; see --recheck and --recheck-after`;
  return { ...status, status: "partial", reason };
}

function report(
  state: MissionState,
  status: MissionStatus,
  extra: Partial<MissionTime & FieldFit> & {
    readonly zoneLeftOutCells?: number;
    readonly reachable: number;
    readonly unreachable: number;
    readonly wallSeconds: number;
  },
  { json, out }: Options,
): void {
  const { planner, model, seed, timing = "lockstep" } = state.settings;
  const rest = extra.unreachable > 0 ? `; no robot could reach ${formatNumber(extra.unreachable)} more` : "";
  printResult(json, { ...status, ...extra, planner: planner.name, model, seed, timing }, () =>
    formatSummary(
      { ...status, ...extra },
      {
        coverage: `${formatNumber(status.covered)} of ${formatNumber(extra.reachable)} reachable cells${rest}`,
        rows: [
          ...groundRows(extra),
          ["settings", `${planner.name} planner, ${model} model, ${timing} timing, seed ${seed}`],
          ["wall time", `${formatNumber(extra.wallSeconds, 1)} s`],
          ["log", out ?? "no file; --out FILE writes one to replay or inspect"],
        ],
      },
    ),
  );
  if (status.status !== "complete") process.exitCode = 1;
}
