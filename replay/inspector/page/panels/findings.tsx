import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { plural } from "../../../../src/plural.ts";
import { formatCount } from "../../model/wording.ts";
import type { Finding } from "../../page-messages.ts";
import type { SceneProps } from "../scene.ts";
import { checkSummary } from "../verdicts.ts";
import { Choice, Facts } from "../widgets.tsx";

const kinds = { all: "All", violation: "Violations", divergence: "Divergences", fault: "Other" } as const;
/** A longer list shows this many around the playhead. */
const listed = 100;

export function Findings({ scene }: SceneProps): JSX.Element {
  const { session, controls, horizon, recording, robot } = scene;
  const [kind, setKind] = useState<keyof typeof kinds>("all");
  const findings = session.findings.filter(
    (each) => kind === "all" || kind === (each.kind === "departure" || each.kind === "command" ? "fault" : each.kind),
  );
  const ahead = findings.findIndex((each) => each.horizon >= horizon.number);
  const first = Math.max(0, Math.min((ahead < 0 ? findings.length : ahead) - listed / 2, findings.length - listed));
  const isOnShow = (finding: Finding): boolean =>
    finding.horizon === horizon.number && (finding.robot ?? robot) === robot;
  const { samples, meanErrorMetres, worst } = recording.motion.summary();
  const [verify, replay] = (["verify", "replay"] as const).map((check) =>
    [checkSummary(session, check).text, session.checks[check].note].filter(Boolean).join(": "),
  );
  const motion =
    worst &&
    `${plural(samples, "sample")}; ${meanErrorMetres.toFixed(3)} m off on average, ${worst.errorMetres.toFixed(3)} m at worst`;
  return (
    <div class="panel scrolls">
      <section>
        <Facts rows={{ Invariants: verify, "Planned again": replay, Measured: motion }} />
      </section>
      {session.findings.length === 0 ? (
        <p class="note empty">
          No violation, divergence or fault has been found{session.problem && " in the part that could be read"}.
        </p>
      ) : (
        <div class="filters">
          <Choice label="Kind of finding" look="segments" options={kinds} chosen={kind} onChoose={setKind} />
        </div>
      )}
      <ul class="findings" aria-label="Findings">
        {findings.slice(first, first + listed).map((finding, at) => (
          <li key={first + at}>
            <button
              type="button"
              class="finding"
              aria-current={isOnShow(finding)}
              onClick={() => controls.show(finding)}
            >
              <b class={finding.kind}>{titleOf(finding)}</b>
              <span class="note">
                Horizon {finding.horizon}
                {finding.robot !== undefined && `, robot ${finding.robot}`}
              </span>
              <span class="message">{finding.message}</span>
            </button>
          </li>
        ))}
      </ul>
      {findings.length > listed && (
        <p class="note footnote">
          The {listed} nearest to this horizon, of {formatCount(findings.length)}.
        </p>
      )}
    </div>
  );
}

function titleOf({ kind, title }: Finding): string {
  return kind === "violation" ? `Violation: ${title}` : kind === "divergence" ? `Divergence: ${title}` : title;
}
