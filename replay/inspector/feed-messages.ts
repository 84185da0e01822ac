import type { Batch } from "../../src/log/events.ts";

/** Something in a mission that deserves a look. */
export interface Finding {
  readonly kind: "violation" | "divergence" | "departure" | "fault";
  readonly horizon: number;
  /** The step within the horizon, if one is known. */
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

/** A line of the stream from the server to the page. */
export type FeedMessage =
  | { readonly kind: "opened"; readonly name: string; readonly live: boolean }
  | { readonly kind: "batch"; readonly events: Batch }
  | { readonly kind: "closed"; readonly problem?: string }
  | { readonly kind: "finding"; readonly finding: Finding }
  | { readonly kind: "check"; readonly check: CheckName; readonly progress: CheckProgress };

/** The response header that tells one run of the server from the next. */
export const feedHeader = "covey-feed";
