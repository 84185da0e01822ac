import type { Horizon } from "../model/horizon.ts";
import { type Instant, instantAt } from "../model/instant.ts";
import type { Sequence } from "../model/sequence.ts";
import type { Choices, Controls } from "./controls.ts";
import type { Operator } from "./operator/operator.ts";
import type { Session } from "./session.ts";
import type { Palette } from "./theme.ts";

interface Page {
  readonly sessions: readonly Session[];
  readonly controls: Controls;
  readonly operator: Operator;
  readonly palette: Palette;
}

/** All that a part of the page needs to draw one frame of one mission. */
export interface Scene extends Instant, Page {
  readonly session: Session;
  readonly choices: Choices;
  /** It tells how `horizon` went. A new object whenever more is known, so it is a key for caches. */
  readonly next: Horizon | undefined;
  /** Whole steps into the horizon. */
  readonly stepsDone: number;
  /** The selected robot, if the fleet has it. */
  readonly robot: number | undefined;
  /** The scenes of all missions on show, this one among them. */
  readonly sides: readonly Scene[];
}

export interface SceneProps {
  readonly scene: Scene;
}

export interface RobotProps extends SceneProps {
  readonly robot: number;
}

export interface SequenceProps extends SceneProps {
  readonly sequence: Sequence;
  /** The index of the beat on show. */
  readonly beat: number;
}

/** The scene of the mission that the panels are about. */
export function sceneOf(page: Page): Scene {
  const { sessions, controls } = page;
  const { choices } = controls;
  const sides: Scene[] = [];
  for (const session of sessions) {
    const { recording } = session;
    const position = session === controls.session ? controls.position : recording.positionAt(controls.time);
    const instant = instantAt(recording, position);
    const { horizon } = instant;
    const stepsDone = Math.floor(
      (position.offset * (horizon.plan?.length ?? 0)) / (recording.durationOf(horizon) || 1),
    );
    const robot = recording.latest.robots[choices.robot ?? -1]?.id;
    sides.push({ ...page, ...instant, session, choices, next: recording.next(horizon), stepsDone, robot, sides });
  }
  return sides[sessions.indexOf(controls.session)];
}

export const sideNames = ["A", "B"] as const;
