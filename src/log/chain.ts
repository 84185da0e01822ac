import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils";
import type { Batch, LoggedEvent, MissionEvent, Stamps } from "./events.ts";

/** The number and hash of a log's last commit. */
export interface LogHead {
  readonly seq: number;
  readonly hash: string;
}

export const emptyLog: LogHead = { seq: 0, hash: "" };

export interface SealedBatch {
  readonly events: Batch;
  readonly lines: readonly string[];
  readonly head: LogHead;
}

const checkLetters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

/** Twelve bits of the line's FNV-1a hash. The chain detects a change; this only says on which line. */
export function checkOf(line: string): string {
  let bits = 0x811c9dc5;
  for (let at = 0; at < line.length; at++) bits = Math.imul(bits ^ line.charCodeAt(at), 0x01000193);
  return checkLetters[bits >>> 26] + checkLetters[(bits >>> 20) & 63];
}

/** The SHA-256 of a text's UTF-8 bytes, in hexadecimal. */
export type Digest = (text: string) => string;

const portableDigest: Digest = (text) => bytesToHex(sha256(utf8ToBytes(text)));

/** Covers the previous hash, the batch's lines, and the commit's own line up to its hash. */
export function hashOf(
  previousHash: string,
  lines: readonly string[],
  commitBeforeHash: string,
  digest: Digest = portableDigest,
): string {
  return digest([previousHash, ...lines, commitBeforeHash].join("\n"));
}

/** Numbers the events and closes them with a commit. Numbers that they already have are replaced. */
export function sealBatch(
  head: LogHead,
  events: readonly MissionEvent[],
  stamps: Stamps = {},
  digest?: Digest,
): SealedBatch {
  const numbered: LoggedEvent[] = events.map((event, offset) => {
    const copy = { seq: 0, ...event };
    copy.seq = head.seq + 1 + offset;
    return copy;
  });
  const lines = numbered.map((event) => JSON.stringify(event));
  const seq = head.seq + events.length + 1;
  const commit = { seq, type: "committed" as const, ...stamps, checks: lines.map(checkOf).join("") };
  const beforeHash = JSON.stringify(commit).slice(0, -1);
  const hash = hashOf(head.hash, lines, beforeHash, digest);
  return {
    events: [...numbered, { ...commit, hash }],
    lines: [...lines, `${beforeHash},"hash":"${hash}"}`],
    head: { seq, hash },
  };
}
