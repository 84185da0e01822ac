import type { JSX } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";
import { type Beat, gistOf, tracedAt } from "../../model/sequence.ts";
import type { SequenceProps } from "../scene.ts";
import { RobotField } from "./robot-field.tsx";

/** The horizon as a sequence between the coordinator and the selected robot. Each row lights the statecharts. */
export function Messages({ scene, sequence, beat }: SequenceProps): JSX.Element {
  const { recording, controls, robot } = scene;
  const { horizon, steps, stepTime } = tracedAt(scene, robot);
  const list = useRef<HTMLOListElement>(null);
  useEffect(
    () => list.current?.querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest" }),
    [sequence, beat],
  );
  const rows = useMemo(
    () =>
      sequence.beats.map((each, at) => {
        // The end of the last step is the start of the next horizon, so the playhead stops just short of it.
        const step = Math.min(each.step, steps - 0.001);
        const position =
          step > 0 ? recording.positionAt(horizon.start + step * stepTime) : { horizon: horizon.number, offset: 0 };
        const isFirstOfStep = each.step !== sequence.beats[at - 1]?.step;
        return (
          <li key={at} class={at > beat ? "ahead" : ""}>
            {isFirstOfStep && (
              <h3>
                {each.step < 0
                  ? "Before the plan"
                  : each.step === 0
                    ? `Plan of horizon ${horizon.number}`
                    : `Step ${each.step}`}
              </h3>
            )}
            <button
              type="button"
              class="beat"
              aria-current={at === beat}
              onClick={() => controls.goTo(position, { beat: at })}
            >
              <BeatView beat={each} />
            </button>
          </li>
        );
      }),
    [sequence, beat],
  );
  return (
    <div class="panel">
      <div class="lifelines">
        <strong>Coordinator</strong>
        <RobotField scene={scene} />
      </div>
      <ol class="sequence scrolls" ref={list} aria-label="Sequence">
        {rows}
      </ol>
      <p class="note footnote">
        {sequence.beats.length === 0
          ? "This horizon has no plan that the machines can be run on."
          : robot === undefined
            ? "Select a robot to see its messages."
            : "Rebuilt by running the real machines on the log, without repeats or delays."}
      </p>
    </div>
  );
}

function BeatView({ beat }: { readonly beat: Beat }): JSX.Element {
  if ("message" in beat) {
    return (
      <span class={`arrow ${beat.direction}`} title={JSON.stringify(beat.message)}>
        <strong>{beat.message.type}</strong> {gistOf(beat.message)}
      </span>
    );
  }
  if ("phase" in beat) {
    return (
      <span class="transition phase">
        robot {beat.robot} is {beat.phase}
      </span>
    );
  }
  const { event, guard } = beat.definition;
  return (
    <span class={beat.robot === undefined ? "transition" : "transition of-robot"}>
      <code>{beat.to.split(".").at(-1)}</code>
      <span class="note">{[event, guard && `[${guard}]`].filter(Boolean).join(" ")}</span>
    </span>
  );
}
