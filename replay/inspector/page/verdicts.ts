import { plural } from "../../../src/plural.ts";
import type { CheckName } from "../page-messages.ts";
import type { Session } from "./session.ts";
import type { IconName } from "./widgets.tsx";

/** Where the mission stands, in a word or two, and the class that colours it. */
export function statusOf(session: Session): { readonly text: string; readonly tone: string } {
  const { recording, closed, opening, problem, isDamaged, connection, findings, checks } = session;
  const { status, ending } = recording.latest;
  const plain = (text: string): { text: string; tone: string } => ({ text, tone: text });
  if (isDamaged || (ending && problem)) return plain("damaged");
  if (status === "complete" && findings.some(({ kind }) => kind === "violation")) {
    return { text: "claims complete", tone: "damaged" };
  }
  // Green is for a claim that has been checked.
  if (status === "complete" && checks.verify.status !== "done") return { text: status, tone: "unchecked" };
  if (ending) return plain(status);
  if (closed) return plain("unfinished");
  if (connection === "lost") return plain("disconnected");
  if (!opening.live) return plain("loading");
  return status === "paused" ? { text: "robots paused", tone: status } : plain("live");
}

export const checkWordings = {
  verify: { kind: "violation", busy: "Verifying", clean: "Verified", not: "Not verified" },
  replay: { kind: "divergence", busy: "Re-planning", clean: "Plans identical", not: "Not re-planned" },
} as const;

export function checkSummary(session: Session, check: CheckName): { icon: IconName; tone: string; text: string } {
  const { status, horizon } = session.checks[check];
  const { kind, busy, clean, not } = checkWordings[check];
  const found = session.findings.filter((finding) => finding.kind === kind).length;
  if (found > 0) return { icon: "warning", tone: "bad", text: plural(found, kind) };
  if (status === "unavailable") return { icon: "minus", tone: "", text: not };
  if (status === "done" && !session.problem && session.recording.latest.ending)
    return { icon: "check", tone: "good", text: clean };
  const planned = session.recording.latest.horizon;
  if (status === "done" || (session.opening.live && horizon > 0)) {
    return { icon: "check", tone: "", text: `${clean} to horizon ${horizon}` };
  }
  return { icon: "clock", tone: "", text: `${busy} ${Math.floor((100 * horizon) / Math.max(planned, horizon, 1))}%` };
}
