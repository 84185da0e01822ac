import type { Command } from "commander";
import type { RunningCoordinator } from "../actors/coordinator-actor.ts";
import { nameRobots, statusOf, waitingFor } from "../actors/mission-status.ts";
import { type CoordinatorTiming, defaultTiming } from "../machines/coordinator-context.ts";
import { CoveyError, InputError } from "../src/errors.ts";
import type { Batch } from "../src/log/events.ts";
import { coveredCount } from "../src/mission/knowledge/findings.ts";
import type { MissionState } from "../src/mission/state.ts";
import { changeLoggedAs } from "./operator/changes.ts";
import { addSettingsOptions, configureMission, type SettingsOptions } from "./options/live-settings.ts";
import { blockedTimeoutOption } from "./options/mission.ts";
import { addNatsOptions, natsAccessOf } from "./options/nats.ts";
import { positiveNumber, wholeNumber } from "./options/parsers.ts";
import { groundRows } from "./terminal/ground-rows.ts";
import { interruptSignal } from "./terminal/interrupt.ts";
import { formatSummary } from "./terminal/mission-summary.ts";
import { endProgress, formatNumber, note, printResult, showProgress } from "./terminal/print.ts";

interface Options extends SettingsOptions {
  readonly blockedTimeout?: number;
  readonly robotTimeout: number;
  readonly joinTimeout?: number;
  readonly returnTimeout?: number;
  readonly takeoverTimeout: number;
  readonly replicas?: number;
  readonly json?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command("coordinator")
    .description("start, continue or stand by for a live mission")
    .argument("[map]", "the same as --map");
  addSettingsOptions(command)
    .option(
      "--robot-timeout <seconds>",
      "the silence after which a robot is lost",
      positiveNumber,
      defaultTiming.robotTimeoutMs / 1000,
    )
    .option(
      "--join-timeout <seconds>",
      "start without missing robots this long after the last one joined (default: wait for all)",
      positiveNumber,
    )
    .option(
      "--return-timeout <seconds>",
      "how long to wait for lost robots before ending as partial (default: the robot timeout)",
      positiveNumber,
    )
    .addOption(blockedTimeoutOption())
    .option("--takeover-timeout <seconds>", "the silence after which a standby takes over", positiveNumber, 5)
    .option("--replicas <n>", "copies of the log (default: 3 on a cluster, else 1)", wholeNumber(1, 5))
    .option("--json", "print the result as JSON");
  addNatsOptions(command, true).action(coordinate);
}

async function coordinate(map: string | undefined, options: Options): Promise<void> {
  if (map !== undefined && (options.map ?? options.size ?? options.origin))
    throw new InputError(`the map ${map} gives the grid, so leave out --map, --size and --origin`);
  const { NatsLink } = await import("../actors/nats/link.ts");
  const { coordinateMission } = await import("../actors/nats/live-coordinator.ts");
  const { configure, groundFit } = await configureMission({ ...options, map: map ?? options.map });
  const access = await natsAccessOf(options.nats, options);
  const signal = interruptSignal();
  const startedMs = performance.now();
  const link = await NatsLink.connect(access, { waitUntil: signal, onNotice: note });
  let alreadyOver = false;
  let coordinator: RunningCoordinator | undefined;
  const state = await coordinateMission({
    link,
    mission: options.mission,
    configure,
    timing: timingOf(options),
    takeoverMs: options.takeoverTimeout * 1000,
    replicas: options.replicas,
    signal,
    onNotice: note,
    onAlreadyOver: () => {
      alreadyOver = true;
    },
    onStart: (started) => {
      coordinator = started;
      announceWaits(started);
    },
    onBatch: announceBatch,
  }).finally(() => {
    endProgress();
    return link.close();
  });
  if (!state) throw new CoveyError("interrupted before the mission began");
  const status = { ...statusOf(state), ...coordinator?.time(), alreadyOver };
  const wallSeconds = (performance.now() - startedMs) / 1000;
  printResult(options.json, { ...status, ...groundFit, wallSeconds }, () =>
    formatSummary(status, { rows: [...groundRows(groundFit), ["wall time", `${formatNumber(wallSeconds, 1)} s`]] }),
  );
  if (!state.ending) note('The mission is not over: the same command continues it, and "covey abort" then ends it.');
  if (state.status !== "complete") process.exitCode = 1;
}

function timingOf({ robotTimeout, joinTimeout, returnTimeout, blockedTimeout }: Options): Partial<CoordinatorTiming> {
  const robotTimeoutMs = robotTimeout * 1000;
  return {
    // A robot is asked several times before it is given up.
    tickMs: Math.max(10, Math.min(defaultTiming.tickMs, robotTimeoutMs / 8)),
    robotTimeoutMs,
    joinTimeoutMs: (joinTimeout ?? Number.POSITIVE_INFINITY) * 1000,
    returnTimeoutMs: (returnTimeout ?? robotTimeout) * 1000,
    ...(blockedTimeout && { blockedTimeoutMs: blockedTimeout * 1000 }),
  };
}

/** Says what the coordinator waits for: at once if that takes a person, and after a while if robots are slow. */
function announceWaits({ actor }: RunningCoordinator): void {
  let current = { text: "", sinceMs: 0, isSaid: false };
  let lastStall = { text: "", saidMs: 0 };
  const timer = setInterval(() => {
    const snapshot = actor.getSnapshot();
    if (snapshot.status !== "active") return clearInterval(timer);
    const text = waitingFor(snapshot);
    if (text !== current.text) current = { text, sinceMs: performance.now(), isSaid: false };
    const isIdle = (["assembling", "paused", "stalled"] as const).some((state) => snapshot.matches({ waiting: state }));
    const isLong = snapshot.matches("waiting") && performance.now() - current.sinceMs > 10_000;
    if (current.isSaid || !(isIdle || isLong)) return;
    // Second looks and retries come in many short rounds, each with the same wait.
    if (text === lastStall.text && performance.now() - lastStall.saidMs < 30_000) return;
    note(`waiting for ${text}`);
    current.isSaid = true;
    if (snapshot.matches({ waiting: "stalled" })) lastStall = { text, saidMs: performance.now() };
  }, 200).unref();
}

function announceBatch(batch: Batch, state: MissionState): void {
  const joined = batch.flatMap((event) => (event.type === "robot-joined" ? [event.robot] : []));
  if (joined.length > 0) note(`${nameRobots(joined)} joined`);
  const losses = batch.filter((event) => event.type === "robot-lost");
  for (const reason of new Set(losses.map((loss) => loss.reason))) {
    const lost = losses.filter((loss) => loss.reason === reason).map(({ robot }) => robot);
    note(`horizon ${losses[0].horizon}: ${nameRobots(lost)} ${lost.length === 1 ? "is" : "are"} lost: ${reason}`);
  }
  for (const event of batch) {
    if (event.type === "mission-paused" || event.type === "mission-resumed") note(event.type.replace("-", " "));
    if (event.type === "horizon-planned" && state.status === "paused")
      note(`horizon ${event.horizon}: copters are low on charge, and fly to their docks in the pause`);
    const change = changeLoggedAs(event);
    if (change) note(change);
    if (event.type === "view-reported" && event.fault) {
      note(
        `horizon ${event.horizon}: robot ${event.robot} reports a fault (${event.fault.kind}): ${event.fault.message}`,
      );
    }
  }
  const { horizon, steps, view } = state;
  showProgress(
    () => `${coveredCount(state)} cells covered, ${view.counts.goal} goals, horizon ${horizon}, step ${steps}`,
  );
}
