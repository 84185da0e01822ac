import type { JSX } from "preact";
import { robotColour } from "../../../export/palette.ts";
import { type Activity, activities, endOf } from "../../model/legs.ts";
import { type TimeUse, timeUseOf, totalOf } from "../../model/time-use.ts";
import { formatDuration, formatPercent } from "../../model/wording.ts";
import { activityColours, activityNames } from "../activities.ts";
import type { Scene, SceneProps } from "../scene.ts";
import { Swatch } from "../widgets.tsx";
import { LongList } from "./long-list.tsx";

const waitsListed = 5;

export function activitiesIn(...uses: readonly TimeUse[]): Activity[] {
  return activities.filter((activity) => activity !== "absent" && uses.some((use) => use[activity] > 0));
}

function TimeBar({ use }: { readonly use: TimeUse }): JSX.Element {
  const parts = activitiesIn(use);
  const title = parts.map((each) => `${activityNames[each]} ${formatPercent(use[each], totalOf(use))}`).join(", ");
  return (
    <span class="time-bar" title={title}>
      {parts.map((each) => (
        <i key={each} style={{ flexGrow: use[each] / totalOf(use), background: `var(--${activityColours[each]})` }} />
      ))}
    </span>
  );
}

export function LockstepCaveat({ scenes }: { readonly scenes: readonly Scene[] }): JSX.Element | null {
  if (!scenes.some(({ recording }) => recording.unit === "seconds" && !recording.settings.timing)) return null;
  return (
    <p class="note">
      A lockstep log does not say when each robot finished a step, so waiting for the fleet counts as part of the step.
    </p>
  );
}

/** Where the whole mission's time went, for the fleet or for one robot. */
export function TimeSummary({ scene, robot }: SceneProps & { readonly robot?: number }): JSX.Element {
  const { recording } = scene;
  const { fleet, robots } = timeUseOf(recording);
  const use = robot === undefined ? fleet : robots[robot];
  return (
    <section aria-label="Where time went">
      <h2>Where {robot === undefined ? "the fleet" : `robot ${robot}`}'s time went</h2>
      {totalOf(use) === 0 ? <p class="note">No time has passed in the mission.</p> : <TimeBar use={use} />}
      <table class="figures">
        <tbody>
          {activitiesIn(use).map((each) => (
            <tr key={each}>
              <th>
                <Swatch colour={activityColours[each]} /> {activityNames[each]}
              </th>
              <td class="note">{formatDuration(use[each], recording.unit)}</td>
              <td>{formatPercent(use[each], totalOf(use))}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <LockstepCaveat scenes={[scene]} />
    </section>
  );
}

export function TimePanel({ scene }: SceneProps): JSX.Element {
  const { recording, controls, robot } = scene;
  const { robots, waits } = timeUseOf(recording);
  const longest = waits.filter((wait) => [undefined, wait.robot, wait.waitsFor].includes(robot)).slice(0, waitsListed);
  const row = (id: number): JSX.Element => (
    <button
      type="button"
      class="time-row"
      aria-current={id === robot}
      onClick={() => controls.select(id === robot ? undefined : id, true)}
    >
      <Swatch colour={robotColour(id)} />
      <span class="name">Robot {id}</span>
      <TimeBar use={robots[id]} />
      <span class="share" title="New ground">
        {formatPercent(robots[id].covering, totalOf(robots[id]))}
      </span>
    </button>
  );
  return (
    <div class="panel scrolls">
      <TimeSummary scene={scene} robot={robot} />
      {longest.length > 0 && (
        <section aria-label="Waits">
          <h2>Who waited for whom</h2>
          {longest.map((wait) => (
            <button
              key={`${wait.robot}>${wait.waitsFor}`}
              type="button"
              class="wait"
              title="Go to the longest of these waits"
              onClick={() => {
                controls.goToTime(endOf(wait.longest) + 1e-4);
                controls.select(wait.robot, true);
              }}
            >
              <span class="link">
                Robot {wait.robot} for robot {wait.waitsFor}
              </span>
              {formatDuration(wait.total, recording.unit)}
            </button>
          ))}
        </section>
      )}
      <LongList label="Robots" count={robots.length} rowPx={23} reveal={robot ?? -1} row={row} />
    </div>
  );
}
