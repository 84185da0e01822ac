import type { StreamInfo } from "nats";
import { CoveyError, InputError } from "../../src/errors.ts";
import type { Outcome } from "../../src/log/events.ts";
import { missionOfStream } from "../subjects.ts";
import type { NatsAccess } from "./access.ts";
import { askCoordinator } from "./coordinator-requests.ts";
import { withLink } from "./link.ts";
import { LogStream, requireJetStream, streamManager } from "./log-stream.ts";
import { type OperatorStatus, statusFrom } from "./operator.ts";
import { persist } from "./patience.ts";

/** A mission's log on a server. */
export interface StoredMission {
  readonly mission: string;
  /** "empty" if nothing was ever stored, and "unreadable" if it is damaged or this login may not read it. */
  readonly status: OperatorStatus["status"] | "empty" | "unreadable";
  /** Why it is unreadable. */
  readonly problem?: string;
  /** Only for a mission that is not over. */
  readonly coordinator?: OperatorStatus["coordinator"];
  readonly bytes: number;
  /** When its stream was made and last written, in ISO 8601. */
  readonly created: string;
  readonly updated: string;
}

const patience = { timeoutMs: 15_000 };

/** The missions on a server, the oldest first. */
export function listMissions(access: NatsAccess): Promise<StoredMission[]> {
  return withLink(access, async (link) => {
    const list = async (): Promise<StreamInfo[]> => {
      await requireJetStream(link);
      const streams = [];
      for await (const info of (await streamManager(link)).streams.list()) streams.push(info);
      return streams;
    };
    const streams = await persist(link, "the list of missions", list, patience);
    const missions = streams.flatMap((info) => {
      const mission = missionOfStream(info.config.name);
      return mission ? [describe(new LogStream(link, mission), info, 1000)] : [];
    });
    return (await Promise.all(missions)).toSorted((first, second) => first.created.localeCompare(second.created));
  });
}

/** Deletes a mission's log for good, unless a coordinator runs it. Resolves with what it was. */
export function deleteMission(access: NatsAccess, mission: string): Promise<StoredMission> {
  return withLink(access, async (link) => {
    const stream = new LogStream(link, mission);
    const info = await stream.persist(() => stream.info(), patience);
    if (!info) throw new InputError(`NATS at ${link.label} holds no mission ${mission}`);
    // As long as a standby would wait for a coordinator that is busy planning.
    const stored = await describe(stream, info, 5000);
    if (stored.coordinator === "running") {
      throw new CoveyError(`a coordinator runs mission ${mission}; end it with "covey abort" before you delete it`);
    }
    await stream.persist(() => stream.delete(), patience);
    return stored;
  });
}

async function describe(stream: LogStream, { created, state }: StreamInfo, waitMs: number): Promise<StoredMission> {
  const { link, mission } = stream;
  const updated = new Date(state.last_seq > 0 ? state.last_ts : created).toISOString();
  const stored = { mission, bytes: state.bytes, created: new Date(created).toISOString(), updated };
  if (state.last_seq === 0) return { ...stored, status: "empty" };
  try {
    const outcome = state.first_seq === 1 && (await stream.persist(() => outcomeAt(stream, state.last_seq), patience));
    if (outcome) return { ...stored, status: outcome };
    const { status, coordinator } = await statusFrom(await askCoordinator(link, mission, waitMs), link, mission);
    return { ...stored, status, coordinator };
  } catch (error) {
    if (!(error instanceof CoveyError)) throw error;
    return { ...stored, status: "unreadable", problem: error.message };
  }
}

/** The last message mostly shows how a mission ended, which saves reading all of a long log. */
async function outcomeAt(stream: LogStream, sequence: number): Promise<Outcome | undefined> {
  const part = await stream.read(sequence);
  if (!part?.writer || part.index < part.count) return undefined;
  const ending = /^\{"seq":\d+,"type":"mission-ended","status":"(complete|partial|aborted)"/m;
  return ending.exec(Buffer.from(part.data).toString())?.[1] as Outcome | undefined;
}
