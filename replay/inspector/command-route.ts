import { timingSafeEqual } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import { isLeft } from "fp-ts/lib/Either.js";
import { type ControlRequest, controlSchema, decodeMessage } from "../../machines/protocol.ts";
import { messageOf } from "../../src/errors.ts";
import { limits } from "../../src/limits.ts";
import { keyHeader } from "./page-messages.ts";
import { refuse, send } from "./responses.ts";

export interface Control {
  readonly key: string;
  readonly onCommand: (request: ControlRequest) => Promise<unknown>;
}

/**
 * Passes on an operator's command. The origin keeps out other web pages, and so does the key, which also keeps out
 * the machine's other users: it is printed once, and no route gives it away.
 */
export async function answerCommand(
  control: Control,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { origin, host, [keyHeader]: key } = request.headers;
  if (origin !== `http://${host}`) return refuse(response, 403, "Only the inspector's own page may send commands.");
  const [given, wanted] = [Buffer.from(String(key)), Buffer.from(control.key)];
  if (given.length !== wanted.length || !timingSafeEqual(given, wanted)) {
    return refuse(response, 403, "This page lacks the key. Open the address that the inspector printed.");
  }
  if (!(Number(request.headers["content-length"]) <= limits.messageBytes)) {
    return refuse(response, 413, `A command must state its length, of at most ${limits.messageBytes} bytes.`);
  }
  const command = decodeMessage(controlSchema, await text(request));
  if (isLeft(command)) return refuse(response, 400, `This command is ${command.left}.`);
  try {
    await control.onCommand(command.right);
    send(response, 200, "text/plain; charset=utf-8", "Done.\n");
  } catch (error) {
    refuse(response, 409, messageOf(error));
  }
}
