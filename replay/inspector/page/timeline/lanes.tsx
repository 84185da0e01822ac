import type { JSX } from "preact";
import { placementOf } from "../../model/fleet.ts";
import { describeActivity } from "../activities.ts";
import { sideNames } from "../scene.ts";
import { Icon } from "../widgets.tsx";
import { drawLanes } from "./draw-tracks.ts";
import { Track, type TrackProps } from "./track.tsx";

/** How many lanes are open at once. A larger fleet has pages, which follow the selected robot. */
const lanesPerPage = 16;

export function Lanes(props: TrackProps): JSX.Element {
  const { recording, robot, choices, controls, sides } = props.scene;
  const robots = recording.latest.robots.length;
  const isOpen = choices.expandsLanes;
  const first = Math.floor((robot ?? 0) / lanesPerPage) * lanesPerPage;
  const page = Array.from({ length: Math.min(lanesPerPage, robots - first) }, (_, at) => first + at);
  const turn = (pages: number): void =>
    controls.select(Math.max(0, Math.min(first + pages * lanesPerPage, robots - 1)));
  return (
    <>
      {sides.map((side, at) => (
        <Track
          {...props}
          key={at}
          scene={side}
          kind={sides.length > 1 ? "fleet half" : "fleet"}
          draw={(strip) => drawLanes(strip, { first: 0, count: side.recording.latest.robots.length })}
        >
          <button
            type="button"
            aria-expanded={isOpen}
            title="A lane for each robot"
            onClick={() => controls.set({ expandsLanes: !isOpen })}
          >
            {sides.length > 1 ? `Fleet ${sideNames[at]}` : "Fleet lanes"} <Icon name={isOpen ? "down" : "on"} />
          </button>
          {isOpen && side === props.scene && robots > lanesPerPage && (
            <span>
              <button type="button" aria-label="Earlier robots" onClick={() => turn(-1)}>
                <Icon name="up" />
              </button>
              <button type="button" aria-label="Later robots" onClick={() => turn(1)}>
                <Icon name="down" />
              </button>
            </span>
          )}
        </Track>
      ))}
      {(isOpen ? page : robot === undefined ? [] : [robot]).map((id) => (
        <Track {...props} key={id} kind="lane" draw={(strip) => drawLanes(strip, { first: id, count: 1 })}>
          <button type="button" aria-pressed={id === robot} onClick={() => controls.select(id, true)}>
            Robot {id}
          </button>
          <span>{describeActivity(placementOf(props.scene, id))}</span>
        </Track>
      ))}
    </>
  );
}
