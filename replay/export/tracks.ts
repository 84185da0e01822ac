import { type Cell, cellAt, indexOf } from "../../src/grid.ts";
import type { LogSource } from "../../src/log/batches.ts";
import type { MissionSettings } from "../../src/log/events.ts";
import { type Locator, locatorOf, type Placement } from "./degrees.ts";
import { stepsOf } from "./trajectory.ts";

export interface TrackOptions extends Placement {
  /** Once the open tracks hold this many positions, they are closed and go on in new ones. */
  readonly positionsInMemory?: number;
}

/** The cells that a robot entered without a break, and where they lie on Earth. */
export interface Track {
  readonly mission: string;
  readonly robot: number;
  readonly firstStep: number;
  readonly lastStep: number;
  readonly cells: readonly Cell[];
  readonly locate: Locator;
}

interface OpenTrack {
  readonly robot: number;
  readonly firstStep: number;
  lastStep: number;
  readonly cells: number[];
}

/** Each robot's track, broken where the robot was lost. */
export async function* tracksOf(log: LogSource, options: TrackOptions): AsyncGenerator<Track> {
  const { positionsInMemory = 2_000_000 } = options;
  const tracks = new Map<number, OpenTrack>();
  let site: { readonly settings: MissionSettings; readonly locate: Locator } | undefined;
  let positions = 0;
  const close = (track: OpenTrack, { settings, locate }: NonNullable<typeof site>): Track => {
    tracks.delete(track.robot);
    positions -= track.cells.length;
    return { mission: settings.mission, ...track, cells: track.cells.map((cell) => cellAt(settings, cell)), locate };
  };
  for await (const { step, poses, state } of stepsOf(log)) {
    site ??= { settings: state.settings, locate: locatorOf(state, options) };
    const isFull = positions >= positionsInMemory;
    for (const [robot, pose] of poses.entries()) {
      let track = tracks.get(robot);
      if (track && (isFull || !pose)) {
        yield close(track, site);
        track = { robot, firstStep: track.lastStep, lastStep: step, cells: track.cells.slice(-1) };
        if (pose) positions++;
      }
      if (!pose) continue;
      track ??= { robot, firstStep: step, lastStep: step, cells: [] };
      tracks.set(robot, track);
      track.lastStep = step;
      const cell = indexOf(state.settings, pose.x, pose.y);
      if (cell === track.cells.at(-1)) continue;
      track.cells.push(cell);
      positions++;
    }
  }
  if (!site) return;
  for (const track of [...tracks.values()].sort((first, second) => first.robot - second.robot))
    yield close(track, site);
}
