import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { phaseInLog } from "../../../../machines/roster.ts";
import { type Cell, formatCell } from "../../../../src/grid.ts";
import type { Errand } from "../../../../src/log/events.ts";
import { priorDifferencesOf } from "../../../../src/mission/knowledge/findings.ts";
import { metricsOf } from "../../../../src/mission/metrics.ts";
import { plural } from "../../../../src/plural.ts";
import { reservedGoals } from "../../model/cell-picture.ts";
import { coveredAt } from "../../model/instant.ts";
import { formatCount, formatMs, formatShare } from "../../model/wording.ts";
import type { SceneProps } from "../scene.ts";
import type { Session } from "../session.ts";
import { Facts } from "../widgets.tsx";

const errandNames: Readonly<Record<Errand, string>> = {
  look: "a second look at obstacles",
  evacuation: "leaving a keep-out",
  homing: "going home",
  docking: "going to the docks",
};

/** How many cells there are to cover. Only the true map or a complete mission tells; a share of those found would flatter. */
function cellsToCover({ reachable, recording, findings }: Session): number | undefined {
  const isComplete = recording.latest.status === "complete" && !findings.some(({ kind }) => kind === "violation");
  return reachable ?? (isComplete ? recording.last.covered : undefined);
}

function listed(cells: readonly Cell[], most: number): string {
  const more = cells.length > most ? ` and ${formatCount(cells.length - most)} more` : "";
  return cells.slice(0, most).map(formatCell).join(" ") + more;
}

/** The figures of the horizon on show. */
export function Figures({ scene }: SceneProps): JSX.Element {
  const { horizon, gathered, planned, session } = scene;
  const { view, ending, robots, status, settings } = gathered;
  const { plan } = horizon;
  const whole = cellsToCover(session);
  const covered = Math.min(coveredAt(scene), whole ?? Infinity);
  const missing = (["lost", "gone", "absent"] as const).flatMap((phase) => {
    const count = robots.filter((robot) => phaseInLog(robot) === phase).length;
    return count > 0 ? [`${formatCount(count)} ${phase}`] : [];
  });
  const metrics = metricsOf(planned);
  const ofPlan = settings.timing
    ? { "set off": plan?.paths.filter(({ moves }) => moves).length, "under way": horizon.active }
    : { participants: horizon.participants, [plan?.length === 1 ? "step long" : "steps long"]: plan?.length };
  const counts = plan ? ofPlan : { horizons: metrics.horizons, steps: metrics.steps };
  const reserved = useMemo(() => reservedGoals(gathered).length, [horizon]);
  const { newObstacles = [], vanishedObstacles = [] } = useMemo(() => priorDifferencesOf(gathered), [horizon]) ?? {};
  return (
    <>
      <ul class="tiles">
        <li>
          <b>{whole ? formatShare(covered, whole) : formatCount(covered)}</b>{" "}
          {whole ? "covered" : covered === 1 ? "cell covered" : "cells covered"}
        </li>
        {Object.entries(counts).map(([name, count = 0]) => (
          <li key={name}>
            <b>{formatCount(count)}</b> {name}
          </li>
        ))}
      </ul>
      <Facts
        rows={{
          Status: status === "paused" ? "paused by an operator" : undefined,
          Errand: plan?.errand && errandNames[plan.errand],
          Reason: ending?.reason,
          [whole ? "Covered" : "Share"]: whole
            ? `${formatCount(covered)} of ${plural(whole, "cell")}`
            : "not known without the true map",
          Goals: ending
            ? ""
            : formatCount(view.counts.goal) + (reserved > 0 ? `, of them ${formatCount(reserved)} reserved` : ""),
          "Goals left": listed(ending?.left ?? [], 8),
          Unexplored: ending && plural(metrics.unexplored, "cell"),
          "Seen only once": ending && plural(metrics.seenOnce, "obstacle"),
          Prior:
            settings.prior && newObstacles.length + vanishedObstacles.length === 0
              ? "nothing sensed differs from it"
              : "",
          "New obstacles": listed(newObstacles, 4),
          "Obstacles gone": listed(vanishedObstacles, 4),
          Robots: [...(plan && !settings.timing ? [`${formatCount(horizon.active)} active`] : []), ...missing].join(
            ", ",
          ),
          "Moves a robot": ending && metrics.moves.toFixed(1),
          "Planning time": ending && formatMs(1000 * metrics.planningSeconds),
        }}
      />
    </>
  );
}
