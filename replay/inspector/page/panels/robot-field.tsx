import type { JSX } from "preact";
import type { SceneProps } from "../scene.ts";

/** Selects a robot by its number. */
export function RobotField({ scene: { controls, recording, robot } }: SceneProps): JSX.Element {
  const last = recording.latest.robots.length - 1;
  const choose = ({ value, validity }: HTMLInputElement): void => {
    if (validity.valid) controls.select(value === "" ? undefined : Number(value), true);
  };
  return (
    <label class="robot-field">
      Robot
      <input
        // Left to the user while it has the focus, so that a frame does not undo a half-typed number.
        ref={(input) => {
          if (input && document.activeElement !== input) input.value = String(robot ?? "");
        }}
        class="robot-number"
        type="number"
        min={0}
        max={last}
        placeholder={`0–${last}`}
        onInput={({ currentTarget }) => choose(currentTarget)}
        onKeyDown={({ key, currentTarget }) => (key === "Enter" || key === "Escape") && currentTarget.blur()}
      />
    </label>
  );
}
