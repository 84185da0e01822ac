import { open, stat } from "node:fs/promises";
import * as E from "fp-ts/lib/Either.js";
import { readInputText } from "../../files/read-input.ts";
import { decisionOfCase, parseCase, type SavedCase } from "../../replay/case.ts";
import { type Moment, momentWithOutcome } from "../../replay/moments.ts";
import { type Decision, decisionOf } from "../../replay/replan.ts";
import { InputError } from "../../src/errors.ts";
import { decodeText } from "../../src/formats/decode-text.ts";
import { limits } from "../../src/limits.ts";
import type { MissionEvent } from "../../src/log/events.ts";
import { type LogSourceOptions, openLog } from "../options/log-source.ts";
import { wholeNumber } from "../options/parsers.ts";

export interface HorizonOptions extends LogSourceOptions {
  readonly horizon?: number;
  readonly robot?: number;
  readonly planner?: string;
  readonly json?: boolean;
}

/** One horizon, from a log or from a saved case. Only a log has its `moment`. */
export interface ReadHorizon {
  readonly name: string;
  readonly step: number;
  readonly decision: Decision;
  readonly moment?: Moment & { readonly outcome: readonly MissionEvent[] };
}

export const parseHorizon: (text: string) => number = wholeNumber(1, 2 ** 31 - 1);
export const parseRobot: (text: string) => number = wholeNumber(0, limits.robots - 1);

/** The horizon that the arguments name; none for a log without `--horizon`. */
export async function readHorizon(file: string | undefined, options: HorizonOptions): Promise<ReadHorizon | undefined> {
  const { name, batches } = openLog(file, options);
  const saved = file === undefined ? undefined : await readCase(file);
  let read: ReadHorizon;
  if (saved) {
    if ((options.horizon ?? saved.horizon) !== saved.horizon) {
      throw new InputError(`there is no horizon ${options.horizon}: this case holds only horizon ${saved.horizon}`);
    }
    read = { name, step: saved.step, decision: decisionOfCase(saved) };
  } else if (options.horizon !== undefined) {
    const moment = await momentWithOutcome(batches, options.horizon);
    read = { name, step: moment.step, decision: decisionOf(moment.state, moment.plan), moment };
  } else {
    return undefined;
  }
  if (options.robot !== undefined) checkRobot(read, options.robot);
  return read;
}

function checkRobot({ decision: { request }, moment }: ReadHorizon, robot: number): void {
  const fleet = moment?.state.robots.length;
  if (fleet === undefined ? request.robots.some(({ id }) => id === robot) : robot < fleet) return;
  const held = fleet === undefined ? "in this case" : `in a fleet of ${fleet}, which is numbered from 0`;
  throw new InputError(`there is no robot ${robot} ${held}`);
}

/** A case is told from a log by its content. What cannot be read is left for the log's reader to explain. */
async function readCase(path: string): Promise<SavedCase | undefined> {
  const opening = await openingOf(path).catch(() => "");
  // A formatter may have put a case's keys in any order. Only a log numbers its events.
  if (opening.includes('"seq"') || !/"(covey-case|horizon|remaining|paths|view)"/.test(opening)) return undefined;
  const parsed = parseCase(await readInputText(path), path);
  if (E.isLeft(parsed)) throw parsed.left;
  return parsed.right;
}

async function openingOf(path: string): Promise<string> {
  // Looking into a pipe would take its first bytes away.
  if (!(await stat(path)).isFile()) return "";
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(1024));
    return decodeText(buffer.subarray(0, bytesRead));
  } finally {
    await file.close();
  }
}
