import { type ControlRequest, controlSchema } from "../../machines/protocol.ts";
import { CoveyError, InputError } from "../../src/errors.ts";
import { limits } from "../../src/limits.ts";
import { foldEvents } from "../../src/mission/fold.ts";
import type { MissionState } from "../../src/mission/state.ts";
import { type MissionStatus, statusOf } from "../mission-status.ts";
import type { NatsAccess } from "./access.ts";
import { askCoordinator } from "./coordinator-requests.ts";
import { type NatsLink, withLink } from "./link.ts";
import { readStoredLog } from "./stream-reader.ts";

/** Where a mission stands, as its coordinator says or else as its log does. */
export interface OperatorStatus extends MissionStatus {
  /** "silent": something listens, which may be a busy or frozen coordinator, but no answer came. */
  readonly coordinator: "running" | "silent" | "absent";
}

/** A command that did not take effect, or that nobody confirmed. */
export class CommandRefused extends CoveyError {
  override name = "CommandRefused";
  readonly status: OperatorStatus;

  constructor(message: string, status: OperatorStatus) {
    super(message);
    this.status = status;
  }
}

const statusTimeoutMs = 3000;
const commandTimeoutMs = 15_000;
const statusAfter: Partial<Record<ControlRequest["type"], string>> = {
  pause: "paused",
  resume: "running",
  abort: "aborted",
};

export function readMissionStatus(access: NatsAccess, mission: string): Promise<OperatorStatus> {
  return withLink(access, async (link) =>
    statusFrom(await askCoordinator(link, mission, statusTimeoutMs), link, mission),
  );
}

/** Sends an operator's command. Resolves with the mission's status once it is in the log, or throws the reason. */
export function operateMission(access: NatsAccess, request: ControlRequest): Promise<OperatorStatus> {
  return withLink(access, async (link) => {
    const { type, mission } = request;
    const answer = await askCoordinator(link, mission, commandTimeoutMs, encoded(request, link));
    const status = await statusFrom(answer, link, mission);
    const isConfirmed = typeof answer === "object" && answer.error === undefined;
    // A mission that is paused already needs no coordinator to be so.
    if (statusAfter[type] ? status.status === statusAfter[type] : isConfirmed) return status;
    const action = statusAfter[type] ? type : `send "${type}" to`;
    let problem = `no coordinator has confirmed the "${type}"; check with "covey status"`;
    if (isOver(status)) problem = `cannot ${action} a mission that is over`;
    else if (answer === "absent") {
      problem = `cannot ${action} mission ${mission}: no coordinator is running, and robots stand still without one`;
    } else if (answer !== "silent" && answer.error) {
      const reason = answer.error === "malformed" ? "it is of a release that lacks this command" : answer.error;
      problem = `the coordinator refuses "${type}": ${reason}`;
    }
    throw new CommandRefused(problem, status);
  });
}

/** Throws an `InputError` unless this login may send commands to the mission. It changes nothing. */
export function requireOperatorRights(access: NatsAccess, mission: string): Promise<void> {
  return withLink(access, async (link) => void (await askCoordinator(link, mission, statusTimeoutMs, "")));
}

export function isOver({ status }: { readonly status: string }): boolean {
  return status !== "running" && status !== "paused";
}

function encoded(request: ControlRequest, link: NatsLink): string {
  const [issue] = controlSchema.safeParse(request).error?.issues ?? [];
  if (issue) throw new InputError(`this command's ${issue.path.join(".")} is not valid: ${issue.message}`);
  const text = JSON.stringify(request);
  const limit = Math.min(limits.messageBytes, link.connection.info?.max_payload ?? limits.messageBytes);
  if (text.length <= limit) return text;
  throw new InputError(`this area is past the limit of ${limit} bytes for a message; send it in parts`);
}

export async function statusFrom(
  answer: Awaited<ReturnType<typeof askCoordinator>>,
  link: NatsLink,
  mission: string,
): Promise<OperatorStatus> {
  const coordinator = typeof answer === "object" ? "running" : answer;
  if (typeof answer === "object" && answer.status) return { ...answer.status, coordinator };
  let state: MissionState | undefined;
  for await (const batch of readStoredLog(link, mission)) state = foldEvents(state, batch);
  if (!state) throw new CoveyError(`mission ${mission} has not begun`);
  return { ...statusOf(state), coordinator };
}
