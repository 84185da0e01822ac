import type { Trace } from "../model/beats.ts";
import type { Horizon, Recording } from "../model/recording.ts";
import type { Choices, Controls } from "./controls.ts";
import type { Session } from "./session.ts";
import type { Palette } from "./theme.ts";

/** All that a part of the page needs to draw one frame. */
export interface Scene {
  readonly session: Session;
  readonly recording: Recording;
  readonly controls: Controls;
  readonly choices: Choices;
  readonly palette: Palette;
  readonly horizon: Horizon;
  /** It tells how `horizon` went. A new object whenever more is known, so it is a key for caches. */
  readonly next: Horizon | undefined;
  /** Steps into the horizon, with a fraction. */
  readonly offset: number;
  /** Steps into the mission, with a fraction. */
  readonly step: number;
  /** The selected robot, if the fleet has it. */
  readonly robot: number | undefined;
}

export interface SceneProps {
  readonly scene: Scene;
}

export function sceneOf(session: Session, controls: Controls, palette: Palette): Scene {
  const { recording } = session;
  const { choices, position, step } = controls;
  const horizon = recording.horizon(position.horizon);
  const robot = choices.robot !== undefined && choices.robot < recording.settings.robots ? choices.robot : undefined;
  const { offset } = position;
  return {
    session,
    recording,
    controls,
    choices,
    palette,
    horizon,
    next: recording.next(horizon),
    offset,
    step,
    robot,
  };
}

export interface TraceProps extends SceneProps {
  readonly trace: Trace;
  /** The index of the beat on show. */
  readonly beat: number;
}
