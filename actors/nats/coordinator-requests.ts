import * as Either from "fp-ts/lib/Either.js";
import { controlSchema, decodeMessage } from "../../machines/protocol.ts";
import type { RunningCoordinator } from "../coordinator-actor.ts";
import { liveStatusOf, type MissionStatus } from "../mission-status.ts";
import { subjectsOf } from "../subjects.ts";
import type { NatsLink } from "./link.ts";

/** A coordinator's answer has one of the two, or neither if its status did not fit in a message. */
export interface Reply {
  readonly status?: MissionStatus;
  readonly error?: string;
}

/** Answers status requests, and takes commands. A command is answered only once it is in the log. */
export function serveOperators(link: NatsLink, mission: string, coordinator: RunningCoordinator): () => void {
  const subjects = subjectsOf(mission);
  const status = (): string => JSON.stringify(liveStatusOf(coordinator.actor.getSnapshot()));
  const stops = [
    link.serve(subjects.status, async () => status()),
    link.serve(subjects.control, async (text) => {
      // An empty request only tries a login's rights.
      if (text === "") return status();
      const request = decodeMessage(controlSchema, text);
      if (Either.isRight(request) && request.right.mission === mission) {
        const error = await coordinator.operate(request.right);
        return error === undefined ? status() : JSON.stringify({ error });
      }
      const reason = Either.isLeft(request) ? request.left : "malformed";
      coordinator.actor.send({ type: "unreadable", reason });
      return JSON.stringify({ error: reason });
    }),
  ];
  return () => {
    for (const stop of stops) stop();
  };
}

/**
 * Sends a command, or without one asks for the status. Anybody may listen on these subjects and even answer, so only
 * a coordinator's kind of answer counts, and "silent" is no proof that there is a coordinator.
 */
export async function askCoordinator(
  link: NatsLink,
  mission: string,
  timeoutMs: number,
  command?: string,
): Promise<Reply | "absent" | "silent"> {
  const { control, status } = subjectsOf(mission);
  const isReply = (text: string): boolean => replyIn(text, mission) !== undefined;
  const answer = await link.request(command === undefined ? status : control, command ?? "", timeoutMs, isReply);
  return typeof answer === "object" ? (replyIn(answer.text, mission) as Reply) : answer;
}

function replyIn(text: string, mission: string): Reply | undefined {
  try {
    const answer = JSON.parse(text);
    if (answer.mission === mission && typeof answer.status === "string") return { status: answer };
    if (answer.error === "oversized") return {};
    return typeof answer.error === "string" ? { error: answer.error } : undefined;
  } catch {
    return undefined;
  }
}
