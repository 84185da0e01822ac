import type { JSX } from "preact";
import { plural } from "../../../../src/plural.ts";
import { type Activity, activities } from "../../model/legs.ts";
import { formatCount, formatTime } from "../../model/wording.ts";
import { activityColours, activityNames } from "../activities.ts";
import { speeds } from "../controls.ts";
import type { SceneProps } from "../scene.ts";
import { Icon, IconButton, Swatch } from "../widgets.tsx";
import { unitNames } from "./track.tsx";

export function Transport({ scene }: SceneProps): JSX.Element {
  const { controls, choices, horizon, recording, session, gathered } = scene;
  const isLive = session.isUnderWay;
  const isRunning = choices.playing || (isLive && controls.isFollowing);
  const planned = recording.latest.horizon;
  const { unit } = recording;
  const step = unit === "steps" ? "step" : "second";
  const isLoading = (choices.position?.horizon ?? 0) > recording.last.number && !session.closed;
  const canOccur: Partial<Record<Activity, boolean>> = {
    absent: false,
    turning: scene.sides.some((side) => side.recording.settings.model === "turtlebot"),
    charging: scene.sides.some((side) => side.recording.settings.battery),
  };
  return (
    <div class="transport">
      <IconButton icon="horizonBack" label="Previous horizon (Left)" onClick={() => controls.horizonBy(-1)} />
      <IconButton icon="back" label={`Previous ${step} (,)`} onClick={() => controls.stepBy(-1)} />
      {isLive && isRunning ? (
        <button
          type="button"
          class="outlined"
          title="The robots drive on (Space)"
          onClick={() => controls.togglePlaying()}
        >
          <Icon name="pause" /> Pause picture
        </button>
      ) : (
        <IconButton
          primary
          icon={isRunning ? "pause" : "play"}
          label={isRunning ? "Pause the picture (Space)" : "Play (Space)"}
          onClick={() => controls.togglePlaying()}
        />
      )}
      <IconButton icon="on" label={`Next ${step} (.)`} onClick={() => controls.stepBy(1)} />
      <IconButton icon="horizonOn" label="Next horizon (Right)" onClick={() => controls.horizonBy(1)} />
      <select
        aria-label="Speed"
        value={controls.speed}
        onChange={({ currentTarget }) => {
          controls.set({ speed: Number(currentTarget.value) });
          currentTarget.blur();
        }}
      >
        {speeds[unit].map((speed) => (
          <option key={speed} value={speed}>
            {unit === "steps" ? `${plural(speed, "step")}/s` : speed === 1 ? "Real time" : `${speed}× real`}
          </option>
        ))}
      </select>
      {isLive && (
        <button
          type="button"
          class="toggle follow"
          aria-pressed={controls.isFollowing}
          onClick={() => controls.follow()}
        >
          Follow live
        </button>
      )}
      <p class="position">
        {gathered.ending && !horizon.refusedPlan ? (
          <b>End</b>
        ) : (
          <>
            Horizon <b>{formatCount(horizon.number)}</b> of {formatCount(Math.max(planned, horizon.number))}
          </>
        )}
      </p>
      <p class="position">
        {unitNames[unit]} <b>{formatTime(controls.time, unit)}</b> of {formatTime(controls.duration, unit)}
      </p>
      <span class="spacer note">{isLoading && `Waiting for horizon ${choices.position?.horizon}…`}</span>
      <ul class="legend" aria-label="Colours of the lanes">
        {activities
          .filter((activity) => canOccur[activity] ?? true)
          .map((activity) => (
            <li key={activity}>
              <Swatch colour={activityColours[activity]} />
              {activityNames[activity]}
            </li>
          ))}
      </ul>
    </div>
  );
}
