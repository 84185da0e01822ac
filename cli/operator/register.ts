import type { Command } from "commander";
import { type MissionStatus, statusOf } from "../../actors/mission-status.ts";
import type { NatsLink } from "../../actors/nats/link.ts";
import { subjectsOf } from "../../actors/subjects.ts";
import type { OperatorCommand } from "../../machines/protocol.ts";
import { CoveyError } from "../../src/errors.ts";
import { foldEvents } from "../../src/mission/fold.ts";
import type { MissionState } from "../../src/mission/state.ts";
import { openLog } from "../options/log-source.ts";
import { addNatsOptions, type MissionOptions, natsAccessOf } from "../options/nats.ts";
import { formatSummary } from "../terminal/mission-summary.ts";
import { printResult } from "../terminal/print.ts";

interface Options extends MissionOptions {
  readonly json?: boolean;
}

const statusAfter = { pause: "paused", resume: "running", abort: "aborted" } as const;
const silences = { absent: "none is running", silent: "it does not answer" } as const;

/** Registers `status`, or a command that is sent to the coordinator. Each prints where the mission then stands. */
export function registerOperatorCommand(program: Command, name: OperatorCommand | "status", description: string): void {
  const command = program.command(name).description(description).option("--json", "print the status as JSON");
  addNatsOptions(command, true).action((options: Options) => operate(name, options));
}

async function operate(type: OperatorCommand | "status", options: Options): Promise<void> {
  const answer = await ask(type, options);
  const told = typeof answer === "object" ? statusIn(answer.text) : undefined;
  const status = told ?? (await readStatus(options));
  const isOver = status.status !== "running" && status.status !== "paused";
  const untold = typeof answer === "object" ? "running" : silences[answer];
  const activity = status.waitingFor ? `waiting for ${status.waitingFor}` : untold;
  printResult(options.json, status, () => formatSummary(status, { rows: isOver ? [] : [["coordinator", activity]] }));
  if (type === "status" || status.status === statusAfter[type]) return;
  if (isOver) throw new CoveyError(`cannot ${type} a mission that is over`);
  if (answer === "absent")
    throw new CoveyError(`cannot ${type}: no coordinator is running, and robots stand still without one`);
  throw new CoveyError(`the coordinator has not confirmed the ${type}; check with "covey status"`);
}

async function ask(type: OperatorCommand | "status", options: Options): ReturnType<NatsLink["request"]> {
  const { NatsLink } = await import("../../actors/nats/link.ts");
  const { mission } = options;
  const link = await NatsLink.connect(await natsAccessOf(options.nats, options));
  try {
    if (type === "status") return await link.request(subjectsOf(mission).status, "", 3000);
    return await link.request(subjectsOf(mission).control, JSON.stringify({ type, mission }), 15_000);
  } finally {
    await link.close();
  }
}

/** Nothing if the answer is an error, as for a status too large for one message. */
function statusIn(text: string): MissionStatus | undefined {
  try {
    const answer = JSON.parse(text);
    return typeof answer.status === "string" ? answer : undefined;
  } catch {
    return undefined;
  }
}

async function readStatus(options: Options): Promise<MissionStatus> {
  let state: MissionState | undefined;
  for await (const batch of openLog(undefined, options).batches) state = foldEvents(state, batch);
  if (!state) throw new CoveyError(`mission ${options.mission} has not begun`);
  return statusOf(state);
}
