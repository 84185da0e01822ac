import { formatMovingAiMap } from "../../src/formats/moving-ai.ts";
import type { LogSource } from "../../src/log/batches.ts";
import { priorOf, sensedOf } from "../../src/mission/knowledge/layers.ts";
import type { MissionState } from "../../src/mission/state.ts";
import { CellState } from "../../src/view.ts";
import { finalState } from "../moments.ts";
import { frameOf } from "./metres.ts";

/** What the robots sensed and, where they sensed nothing, what the prior says. A keep-out is no part of a map. */
function correctedCells(state: MissionState): Uint8Array {
  const prior = priorOf(state.settings);
  const isSensed = (cell: number): boolean => cell !== CellState.unexplored && cell !== CellState.keptOut;
  return sensedOf(state)
    .cells()
    .map((sensed, cell) => (isSensed(sensed) ? sensed : (prior?.[cell] ?? CellState.unexplored)));
}

/** The map for next time, as a Moving AI map, which has to call unknown cells obstacles. */
export async function* discoveredMap(log: LogSource): AsyncGenerator<string> {
  const state = await finalState(log);
  const { width, height } = state.settings;
  yield formatMovingAiMap({ width, height, free: correctedCells(state).map((cell) => Number(cell >= CellState.goal)) });
}

/** The same as a ROS map with a pixel for each cell, which keeps the frame and what is unknown. */
export async function rosMapOf(
  log: LogSource,
  imageName: string,
  cellMetres?: number,
): Promise<{ readonly yaml: string; readonly image: readonly (string | Uint8Array)[] }> {
  const state = await finalState(log);
  const frame = frameOf(state, cellMetres);
  // The shades of the ROS map saver. Unknown grey is 0.19608 occupied, just past the threshold of free.
  const shadeOf = (cell: number): number => (cell >= CellState.goal ? 254 : cell === CellState.obstacle ? 0 : 205);
  const lines = [
    `image: ${JSON.stringify(imageName)}`,
    `resolution: ${frame.cellMetres}`,
    `origin: [${frame.originX}, ${frame.originY}, ${frame.yaw}]`,
    "negate: 0",
    "occupied_thresh: 0.65",
    "free_thresh: 0.196",
  ];
  const header = `P5\n${state.settings.width} ${state.settings.height}\n255\n`;
  return { yaml: `${lines.join("\n")}\n`, image: [header, correctedCells(state).map(shadeOf)] };
}
