import type { Batch } from "../../src/log/events.ts";

/** Something in a mission that deserves a look. */
export interface Finding {
  readonly kind: "violation" | "divergence" | "departure" | "fault" | "command";
  readonly horizon: number;
  /** The time within the horizon, if one is known. */
  readonly offset?: number;
  readonly robot?: number;
  readonly title: string;
  readonly message: string;
}

export type CheckName = "verify" | "replay";

export interface CheckProgress {
  /** "done" says that the check reached the end of the log, not that it found nothing. */
  readonly status: "running" | "done" | "unavailable";
  readonly horizon: number;
  readonly note?: string;
}

export interface Opening {
  readonly name: string;
  readonly live: boolean;
  /** A second mission is served under `besidePath`. */
  readonly hasBeside?: boolean;
  readonly takesCommands?: boolean;
}

/** A line of the stream from the server to the page. "reachable" counts the cells to cover on the true map. */
export type PageMessage =
  | ({ readonly kind: "opened" } & Opening)
  | { readonly kind: "batch"; readonly events: Batch }
  | { readonly kind: "closed"; readonly problem?: string; readonly isDamaged?: boolean }
  | { readonly kind: "reachable"; readonly cells: number }
  | { readonly kind: "finding"; readonly finding: Finding }
  | { readonly kind: "check"; readonly check: CheckName; readonly progress: CheckProgress };

/** The response header that tells one run of the server from the next. */
export const broadcastHeader = "covey-feed";
/** The request header that carries the key to a mission's controls. */
export const keyHeader = "covey-key";
export const besidePath = "b/";
/** The id of the element that holds the mission in an exported page. */
export const embeddedId = "mission";
