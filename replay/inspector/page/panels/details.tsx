import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { formatCell } from "../../../../src/grid.ts";
import { metricsOf } from "../../../../src/mission/metrics.ts";
import { plural } from "../../../../src/plural.ts";
import { reservedGoals } from "../../model/cell-picture.ts";
import { formatCount, formatMs, formatShare } from "../../model/wording.ts";
import type { SceneProps } from "../scene.ts";
import { Facts, Icon } from "../widgets.tsx";
import { Reasons, useExplanation } from "./explanation.tsx";
import { RobotDetails } from "./robot-details.tsx";
import { RobotField } from "./robot-field.tsx";

export function Details({ scene }: SceneProps): JSX.Element {
  const { horizon, robot } = scene;
  const explanation = useExplanation(scene);
  const { ending, status } = horizon.planned;
  const unplanned = ending ? `Mission ${status}` : `Horizon ${horizon.number} is not planned yet`;
  return (
    <div class="panel scrolls">
      {robot !== undefined && (
        <section aria-label="Robot">
          <RobotDetails scene={scene} robot={robot} />
          {horizon.plan && <h3>Why</h3>}
          {horizon.plan && <Reasons explanation={explanation} robot={robot} showsCaveat />}
        </section>
      )}
      <section aria-label="Horizon">
        <div class="heading">
          <h2>{horizon.plan ? `Horizon ${horizon.number}` : unplanned}</h2>
          {horizon.plan && (
            <a
              class="outlined"
              href={`case?horizon=${horizon.number}`}
              download={`${scene.recording.settings.mission}-horizon-${horizon.number}.case.json`}
            >
              <Icon name="save" /> Save as test case
            </a>
          )}
        </div>
        <Figures scene={scene} />
        {horizon.plan && <h3>How it was planned</h3>}
        {horizon.plan && <Reasons explanation={explanation} showsCaveat={robot === undefined} />}
      </section>
      {robot === undefined && (
        <section class="heading">
          <p class="note">Click a robot, or name it.</p>
          <RobotField scene={scene} />
        </section>
      )}
    </div>
  );
}

function Figures({ scene: { horizon, recording, session } }: SceneProps): JSX.Element {
  const { view, ending, robots, status } = horizon.gathered;
  const latest = recording.last.gathered.view.counts;
  const known = latest.covered + latest.goal;
  const missing = (["lost", "absent"] as const).flatMap((presence) => {
    const count = robots.filter((robot) => robot.presence === presence).length;
    return count > 0 ? [`${formatCount(count)} ${presence}`] : [];
  });
  const metrics = metricsOf(horizon.planned);
  const tiles = {
    [session.closed ? "covered" : "of known cells"]: formatShare(view.counts.covered, known),
    ...(horizon.plan
      ? {
          participants: formatCount(horizon.participants),
          [horizon.length === 1 ? "step long" : "steps long"]: formatCount(horizon.length),
        }
      : { horizons: formatCount(metrics.horizons), steps: formatCount(metrics.steps) }),
  };
  const reserved = useMemo(() => reservedGoals(horizon).length, [horizon]);
  const left = ending?.left ?? [];
  return (
    <>
      <ul class="tiles">
        {Object.entries(tiles).map(([name, value]) => (
          <li key={name}>
            <b>{value}</b> {name}
          </li>
        ))}
      </ul>
      <Facts
        rows={{
          Status: status === "paused" ? "paused by an operator" : undefined,
          Reason: ending?.reason,
          Covered: `${formatCount(view.counts.covered)} of ${plural(known, "free cell")} found`,
          Goals: ending ? undefined : `${formatCount(view.counts.goal)}, of them ${formatCount(reserved)} reserved`,
          "Goals left":
            left.slice(0, 12).map(formatCell).join(" ") +
            (left.length > 12 ? ` and ${formatCount(left.length - 12)} more` : ""),
          Robots: [...(horizon.plan ? [`${formatCount(horizon.active)} active`] : []), ...missing].join(", "),
          "Moves a robot": ending && metrics.moves.toFixed(1),
          "Planning time": ending && formatMs(1000 * metrics.planningSeconds),
        }}
      />
    </>
  );
}
