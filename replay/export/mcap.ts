import { FrameTransform, Grid, PoseInFrame, PosesInFrame, SceneUpdate } from "@foxglove/schemas/jsonschema.js";
import type { Frame, Point } from "../../src/frame.ts";
import type { Cell } from "../../src/grid.ts";
import type { LogSource } from "../../src/log/batches.ts";
import type { MissionSettings } from "../../src/log/events.ts";
import * as foxglove from "./foxglove.ts";
import { McapRecording } from "./mcap-recording.ts";
import { frameOf, worldPoseOf } from "./metres.ts";
import { StepDetails } from "./step-details.ts";
import { type StepInContext, stepsOf } from "./trajectory.ts";

/** In a larger fleet the numbers cannot be read, and would be most of the file. */
const mostNumberedRobots = 128;

/** An indexed, compressed MCAP file for Foxglove. Without a frame in the log or `cellMetres`, a cell is a metre. */
export async function* mcapOf(log: LogSource, cellMetres?: number): AsyncGenerator<Uint8Array> {
  const [file, details] = [new McapRecording(), new StepDetails()];
  let frame: Frame | undefined;
  let gridStep = Number.NEGATIVE_INFINITY;
  let last: StepInContext | undefined;
  for await (const current of stepsOf(log, undefined, details.note)) {
    const { step, state } = current;
    if (!frame) {
      frame = frameOf(state, state.frame ? cellMetres : (cellMetres ?? 1));
      await file.start(state.settings);
      await file.add("/tf", FrameTransform, 0, foxglove.transformMessage(frame));
    }
    // What was planned at a step is read only after it.
    if (last) await addDetails(file, details, last, frame);
    last = current;
    await addFleet(file, current, frame);
    // In lockstep, the view is known only where a horizon ends.
    if ((state.settings.timing || step === state.steps) && step - gridStep >= stepsPerGrid(state.settings)) {
      await addGrid(file, current, frame);
      gridStep = step;
    }
    yield* file.drain();
  }
  if (!frame || !last) return;
  await addDetails(file, details, last, frame);
  if (gridStep < last.step) await addGrid(file, last, frame);
  await file.end();
  yield* file.drain();
}

function addGrid(file: McapRecording, { step, state }: StepInContext, frame: Frame): Promise<void> {
  return file.add("/covey/grid", Grid, step, foxglove.gridMessage(step, state.view, frame));
}

async function addFleet(file: McapRecording, { step, poses, state }: StepInContext, frame: Frame): Promise<void> {
  const placed = poses.map((pose) => pose && worldPoseOf(frame, state.settings, pose));
  await file.add("/covey/poses", PosesInFrame, step, foxglove.posesMessage(step, placed));
  if (placed.length > mostNumberedRobots) return;
  await file.add("/covey/robots", SceneUpdate, step, foxglove.sceneMessage(step, placed, frame, state.settings.model));
}

async function addDetails(file: McapRecording, details: StepDetails, at: StepInContext, frame: Frame): Promise<void> {
  const { step, poses, state } = at;
  const { intents, samples } = details.take(step);
  for (const { robot, measured } of samples) {
    await file.add(`/covey/measured/${robot}`, PoseInFrame, step, foxglove.measuredMessage(step, measured));
  }
  if (!intents) return;
  const place = ([x, y]: Cell): Point => worldPoseOf(frame, state.settings, { x, y, heading: "E" });
  const [paths, goals] = [new Map<number, Point[]>(), new Map<number, Point>()];
  for (const [robot, { corners, goal }] of intents.entries()) {
    if (poses[robot] && corners.length > 1) paths.set(robot, corners.map(place));
    if (poses[robot] && goal) goals.set(robot, place(goal));
  }
  await file.add("/covey/paths", SceneUpdate, step, foxglove.pathsMessage(step, paths, frame));
  await file.add("/covey/goals", SceneUpdate, step, foxglove.goalsMessage(step, goals, frame));
}

/** A grid message holds every cell, so a large one is written less often: about as many bytes as the poses take. */
function stepsPerGrid({ width, height, robots }: MissionSettings): number {
  return Math.ceil((width * height) / Math.max(4096, 16 * robots));
}
