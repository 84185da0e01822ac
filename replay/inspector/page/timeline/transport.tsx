import type { JSX } from "preact";
import { activities } from "../../model/motion.ts";
import { formatCount } from "../../model/wording.ts";
import { speeds } from "../controls.ts";
import type { SceneProps } from "../scene.ts";
import { IconButton, Swatch } from "../widgets.tsx";
import { laneColours } from "./draw-tracks.ts";

export function Transport({ scene }: SceneProps): JSX.Element {
  const { controls, choices, horizon, recording, session, step } = scene;
  const isLive = session.live && !session.closed;
  const isRunning = choices.playing || (isLive && controls.isFollowing);
  const planned = recording.last.planned.horizon;
  const isLoading = (choices.position?.horizon ?? 0) > recording.last.number && !session.closed;
  return (
    <div class="transport">
      <IconButton icon="horizonBack" label="Previous horizon (Left)" onClick={() => controls.horizonBy(-1)} />
      <IconButton icon="back" label="Previous step (,)" onClick={() => controls.stepBy(-1)} />
      <IconButton
        primary
        icon={isRunning ? "pause" : "play"}
        label={isRunning ? "Pause (Space)" : "Play (Space)"}
        onClick={() => controls.togglePlaying()}
      />
      <IconButton icon="on" label="Next step (.)" onClick={() => controls.stepBy(1)} />
      <IconButton icon="horizonOn" label="Next horizon (Right)" onClick={() => controls.horizonBy(1)} />
      <select
        aria-label="Speed"
        value={choices.speed}
        onChange={({ currentTarget }) => {
          controls.set({ speed: Number(currentTarget.value) });
          currentTarget.blur();
        }}
      >
        {speeds.map((speed) => (
          <option key={speed} value={speed}>
            {speed === 1 ? "1 step/s" : `${speed} steps/s`}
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
        {horizon.gathered.ending ? (
          <b>End</b>
        ) : (
          <>
            Horizon <b>{formatCount(horizon.number)}</b> of {formatCount(Math.max(planned, horizon.number))}
          </>
        )}
      </p>
      <p class="position">
        Step <b>{formatCount(Math.floor(step))}</b> of {formatCount(recording.steps)}
      </p>
      <span class="spacer note">{isLoading && `Waiting for horizon ${choices.position?.horizon}…`}</span>
      <ul class="legend" aria-label="Colours of the lanes">
        {activities
          .filter((activity) => activity !== "absent")
          .map((activity) => (
            <li key={activity}>
              <Swatch colour={laneColours[activity]} />
              {activity}
            </li>
          ))}
      </ul>
    </div>
  );
}
