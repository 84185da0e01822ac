import type { Frame } from "../../src/frame.ts";
import type { Pose } from "../../src/grid.ts";
import type { LogSource } from "../../src/log/batches.ts";
import { Charges } from "./charges.ts";
import { frameOf, rounded, worldPoseOf } from "./metres.ts";
import { stepsOf, type TrajectoryStep } from "./trajectory.ts";

/** A row for each robot at each step, in cells. */
export async function* csvInCells(log: LogSource): AsyncGenerator<string> {
  const charges = new Charges();
  for await (const step of stepsOf(log, undefined, charges.note)) {
    const turns = step.state.settings.model === "turtlebot";
    yield rowsOf(step, charges.take(step), "x,y,heading", ({ x, y, heading }) => `${x},${y},${turns ? heading : ""}`);
  }
}

/** A row for each robot at each step, in the world frame. */
export async function* csvInMetres(log: LogSource, cellMetres?: number): AsyncGenerator<string> {
  let frame: Frame | undefined;
  const charges = new Charges();
  for await (const step of stepsOf(log, undefined, charges.note)) {
    const { settings } = step.state;
    frame ??= frameOf(step.state, cellMetres);
    const placed = frame;
    yield rowsOf(step, charges.take(step), "x_m,y_m,yaw_rad", (pose) => {
      const { x, y, yaw } = worldPoseOf(placed, settings, pose);
      return `${x},${y},${settings.model === "turtlebot" ? rounded(yaw, 6) : ""}`;
    });
  }
}

/** The header comes with step 0, so that nothing is written for a log that cannot be read. */
function rowsOf(
  { step, poses }: TrajectoryStep,
  charges: readonly number[] | undefined,
  columns: string,
  format: (pose: Pose) => string,
): string {
  const rows = poses.map((pose, robot) => {
    const charge = charges ? `,${pose ? rounded(charges[robot], 3) : ""}` : "";
    return `${step},${robot},${pose ? format(pose) : ",,"}${charge}\n`;
  });
  return (step === 0 ? `step,robot,${columns}${charges ? ",charge" : ""}\n` : "") + rows.join("");
}
