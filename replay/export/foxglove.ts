import type { Frame, Point } from "../../src/frame.ts";
import type { Measurement } from "../../src/log/events.ts";
import type { Model } from "../../src/motion.ts";
import { CellState, type View } from "../../src/view.ts";
import { rounded, type WorldPose } from "./metres.ts";
import { type Colour, cellColours, channelsOf, colours, robotColour } from "./palette.ts";

// Messages in Foxglove's schemas. A step is a second, counted from 0.

const worldFrame = "map";
const gridFrame = "covey_grid";
const unsignedByte = 1;
const lineStrip = 0;

function timeOf(step: number): object {
  return { sec: step, nsec: 0 };
}

function poseOf({ x, y, yaw }: WorldPose, z = 0): { position: object; orientation: object } {
  return {
    position: { x, y, z },
    orientation: { x: 0, y: 0, z: rounded(Math.sin(yaw / 2), 9), w: rounded(Math.cos(yaw / 2), 9) },
  };
}

function cornerOf({ originX, originY, yaw }: Frame): WorldPose {
  return { x: originX, y: originY, yaw };
}

/** A `foxglove.FrameTransform` to the grid's corner, for those who want the grid upright. */
export function transformMessage(frame: Frame): object {
  const { position: translation, orientation: rotation } = poseOf(cornerOf(frame));
  return { timestamp: timeOf(0), parent_frame_id: worldFrame, child_frame_id: gridFrame, translation, rotation };
}

/** A `foxglove.Grid`. Its first row is the one at the origin, which is the view's last. */
export function gridMessage(step: number, view: View, frame: Frame): object {
  const { width, height } = view;
  const pixels: string[] = [];
  for (const [name, state] of Object.entries(CellState)) {
    pixels[state] = String.fromCharCode(...channelsOf(cellColours[name as keyof typeof CellState]), 255);
  }
  const cells = view.cells();
  const rows = Array.from({ length: height }, (_, row) =>
    Array.from(cells.subarray((height - 1 - row) * width, (height - row) * width), (state) => pixels[state]).join(""),
  );
  return {
    timestamp: timeOf(step),
    frame_id: worldFrame,
    pose: poseOf(cornerOf(frame)),
    column_count: width,
    cell_size: { x: frame.cellMetres, y: frame.cellMetres },
    row_stride: 4 * width,
    cell_stride: 4,
    fields: ["red", "green", "blue", "alpha"].map((name, offset) => ({ name, offset, type: unsignedByte })),
    data: btoa(rows.join("")),
  };
}

/** A `foxglove.PosesInFrame` of the robots whose place is known, in order of id. */
export function posesMessage(step: number, poses: readonly (WorldPose | undefined)[]): object {
  return {
    timestamp: timeOf(step),
    frame_id: worldFrame,
    poses: poses.flatMap((pose) => (pose ? [poseOf(pose)] : [])),
  };
}

/** A `foxglove.SceneUpdate` with a numbered disc for each robot. */
export function sceneMessage(
  step: number,
  poses: readonly (WorldPose | undefined)[],
  frame: Frame,
  model: Model,
): object {
  const metres = (cells: number): number => rounded(cells * frame.cellMetres, 6);
  const robots = poses.flatMap((pose, robot) => (pose ? [{ pose, robot, color: colourOf(robotColour(robot)) }] : []));
  const size = { x: metres(0.7), y: metres(0.7), z: metres(0.2) };
  const arrow = {
    shaft_length: metres(0.25),
    shaft_diameter: metres(0.08),
    head_length: metres(0.2),
    head_diameter: metres(0.2),
  };
  const label = { billboard: true, font_size: metres(0.4), scale_invariant: false, color: colourOf(colours.paper) };
  return sceneOf(step, "fleet", {
    cylinders: robots.map(({ pose, color }) => ({
      pose: poseOf(pose, metres(0.1)),
      size,
      bottom_scale: 1,
      top_scale: 1,
      color,
    })),
    arrows:
      model === "turtlebot"
        ? robots.map(({ pose }) => ({ pose: poseOf(pose, metres(0.25)), ...arrow, color: colourOf(colours.ink) }))
        : [],
    texts: robots.map(({ pose, robot }) => ({ pose: poseOf(pose, metres(0.7)), ...label, text: String(robot) })),
  });
}

/** A `foxglove.SceneUpdate` with each robot's path as a line. */
export function pathsMessage(step: number, paths: ReadonlyMap<number, readonly Point[]>, frame: Frame): object {
  const style = { type: lineStrip, thickness: rounded(0.12 * frame.cellMetres, 6), scale_invariant: false };
  const pose = poseOf({ x: 0, y: 0, yaw: 0 }, rounded(0.05 * frame.cellMetres, 6));
  const lines = [...paths].map(([robot, path]) => {
    const points = path.map(({ x, y }) => ({ x, y, z: 0 }));
    return { ...style, pose, points, color: colourOf(robotColour(robot)), colors: [], indices: [] };
  });
  return sceneOf(step, "paths", { lines });
}

/** A `foxglove.SceneUpdate` with each robot's goal as a ball. */
export function goalsMessage(step: number, goals: ReadonlyMap<number, Point>, frame: Frame): object {
  const side = rounded(0.4 * frame.cellMetres, 6);
  const spheres = [...goals].map(([robot, { x, y }]) => ({
    pose: poseOf({ x, y, yaw: 0 }, side / 2),
    size: { x: side, y: side, z: side },
    color: colourOf(robotColour(robot)),
  }));
  return sceneOf(step, "goals", { spheres });
}

/** A `foxglove.PoseInFrame`. */
export function measuredMessage(step: number, measured: Measurement): object {
  return { timestamp: timeOf(step), frame_id: worldFrame, pose: poseOf(measured, measured.z) };
}

/** Each update replaces the one before, by its id. */
function sceneOf(step: number, id: string, shapes: object): object {
  const none = { arrows: [], cubes: [], spheres: [], cylinders: [], lines: [], triangles: [], texts: [], models: [] };
  const entity = { timestamp: timeOf(step), frame_id: worldFrame, id, lifetime: timeOf(0), frame_locked: false };
  return { deletions: [], entities: [{ ...entity, metadata: [], ...none, ...shapes }] };
}

function colourOf(colour: Colour): object {
  const [r, g, b] = channelsOf(colour).map((level) => rounded(level / 255, 3));
  return { r, g, b, a: 1 };
}
