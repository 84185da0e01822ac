import type { Cell, GridSize } from "../../../../src/grid.ts";
import type { CellRun } from "../../../../src/log/events.ts";
import { type Camera, type CameraControls, pointOf, toContent } from "../camera.ts";
import type { Operator } from "./operator.ts";

/** The rectangle between two corners, row by row. */
export function runsBetween([[x, y], [otherX, otherY]]: readonly [Cell, Cell]): CellRun[] {
  const [left, top] = [Math.min(x, otherX), Math.min(y, otherY)];
  return Array.from({ length: Math.abs(y - otherY) + 1 }, (_, row) => [left, top + row, Math.abs(x - otherX) + 1]);
}

/** While an area is being drawn, a drag on the map draws it instead of panning. */
export function areaGestures(operator: Operator, grid: GridSize, camera: Camera): CameraControls["gestures"] {
  const cellUnder = (event: PointerEvent): Cell => {
    const { x, y } = toContent(camera, pointOf(event));
    const within = (at: number, cells: number): number => Math.max(0, Math.min(Math.floor(at), cells - 1));
    return [within(x, grid.width), within(y, grid.height)];
  };
  return {
    onPointerDown(event): void {
      if (event.button !== 0) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      operator.set({ ...operator.state, corners: [cellUnder(event), cellUnder(event)] });
    },
    onPointerMove(event): void {
      const { drawing, corners, asking } = operator.state;
      if (corners && !asking) operator.set({ drawing, corners: [corners[0], cellUnder(event)] });
    },
    onPointerUp(): void {
      const { drawing, corners } = operator.state;
      if (drawing && corners)
        operator.set({ drawing, corners, asking: { type: drawing, cells: runsBetween(corners) } });
    },
    onPointerCancel: () => operator.set({}),
  };
}
