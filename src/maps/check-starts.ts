import { right } from "fp-ts/lib/Either.js";
import { type Parsed, refuse } from "../formats/parsing.ts";
import { type Cell, cellAt, formatCell, indexOf, isInside, type Pose } from "../grid.ts";
import { allowedCells, type GridMap, isFree } from "./grid-map.ts";

/** A start, with the line of the file that gave it. */
export interface ListedStart extends Pose {
  readonly line?: number;
}

/** The starts as poses, if each has a cell of its own that robots may enter. `noun` is "start" or "dock". */
export function checkStarts(
  map: GridMap,
  starts: readonly ListedStart[],
  file: string,
  noun = "start",
): Parsed<Pose[]> {
  const allowed = allowedCells(map);
  const robotAt = new Map<number, number>();
  for (const [robot, { x, y, line }] of starts.entries()) {
    const refuseCell = (cause: string): Parsed<never> => refuse(file, line, `${formatCell([x, y])} ${cause}`);
    if (!isInside(map, x, y)) {
      return refuseCell(
        `is outside the map, whose cells run from (0, 0) to ${formatCell([map.width - 1, map.height - 1])}`,
      );
    }
    if (!allowed[indexOf(map, x, y)]) {
      const nearest = nearestUnusedCell(map, starts, [x, y]);
      const remedy = nearest ? `; the nearest free cell is ${formatCell(nearest)}` : "";
      if (!isFree(map, x, y)) return refuseCell(`is an obstacle${remedy}`);
      const transit = "--transit FILE opens ground outside the zone for crossing";
      return refuseCell(`is off limits (in a keep-out area or outside the zone)${remedy}; ${transit}`);
    }
    const earlier = robotAt.get(indexOf(map, x, y));
    if (earlier !== undefined) {
      const where = starts[earlier].line === undefined ? "" : ` on line ${starts[earlier].line}`;
      return refuseCell(
        `is used twice: it is already ${noun === "start" ? `the start of robot ${earlier}` : `a ${noun}`}${where}`,
      );
    }
    robotAt.set(indexOf(map, x, y), robot);
  }
  return right(starts.map(({ x, y, heading }) => ({ x, y, heading })));
}

function nearestUnusedCell(map: GridMap, starts: readonly Pose[], [x, y]: Cell): Cell | undefined {
  const open = allowedCells(map).slice();
  for (const start of starts) if (isInside(map, start.x, start.y)) open[indexOf(map, start.x, start.y)] = 0;
  let [nearest, least] = [-1, Number.POSITIVE_INFINITY];
  for (let index = open.indexOf(1); index >= 0; index = open.indexOf(1, index + 1)) {
    const squaredDistance = ((index % map.width) - x) ** 2 + (Math.floor(index / map.width) - y) ** 2;
    if (squaredDistance < least) [nearest, least] = [index, squaredDistance];
  }
  return nearest < 0 ? undefined : cellAt(map, nearest);
}
