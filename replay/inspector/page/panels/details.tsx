import type { JSX } from "preact";
import { caseOf, formatCase } from "../../../case.ts";
import type { Scene, SceneProps } from "../scene.ts";
import { Icon } from "../widgets.tsx";
import { Reasons, useExplanation } from "./explanation.tsx";
import { Figures } from "./figures.tsx";
import { RobotDetails } from "./robot-details.tsx";
import { RobotField } from "./robot-field.tsx";
import { TimeSummary } from "./time-panel.tsx";

export function Details({ scene }: SceneProps): JSX.Element {
  const { horizon, robot } = scene;
  const explanation = useExplanation(scene);
  const hasPlan = (horizon.plan ?? horizon.refusedPlan) !== undefined;
  return (
    <div class="panel scrolls">
      {robot !== undefined && (
        <section aria-label="Robot">
          <RobotDetails scene={scene} robot={robot} />
          {hasPlan && <h3>Why</h3>}
          {hasPlan && <Reasons explanation={explanation} robot={robot} showsCaveat />}
        </section>
      )}
      <section aria-label="Horizon">
        <div class="heading">
          <h2 class={horizon.refusedPlan ? "violation" : ""}>{titleOf(scene)}</h2>
          {hasPlan && (
            <button type="button" class="outlined" onClick={() => saveCase(scene)}>
              <Icon name="save" /> Save as test case
            </button>
          )}
        </div>
        <Figures scene={scene} />
        {hasPlan && <h3>How it was planned</h3>}
        {hasPlan && <Reasons explanation={explanation} showsCaveat={robot === undefined} />}
      </section>
      {robot === undefined && <TimeSummary scene={scene} />}
      {robot === undefined && (
        <section class="heading">
          <p class="note">Click a robot, or name it.</p>
          <RobotField scene={scene} />
        </section>
      )}
    </div>
  );
}

function titleOf({ horizon: { number, plan, refusedPlan }, planned: { ending, status } }: Scene): string {
  if (plan || refusedPlan) return `Horizon ${number}${refusedPlan ? ", refused" : ""}`;
  return ending ? `Mission ${status}` : `Horizon ${number} is not planned yet`;
}

function saveCase({ horizon, gathered }: Scene): void {
  const plan = horizon.plan ?? horizon.refusedPlan;
  if (!plan) return;
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([formatCase(caseOf(gathered, plan))], { type: "application/json" }));
  link.download = `${gathered.settings.mission}-horizon-${horizon.number}.case.json`;
  link.click();
  // Safari reads the address only after the click has returned.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
