import type { Destination, Timetable } from "./timetable.ts";
import type { Place, Yard } from "./yard.ts";

/**
 * A timetable in which a robot gets its nearest dock although that is taken. The robots there shift along to a free
 * dock, or else the last of them charges and then parks.
 */
export function makeRoom(table: Timetable, robot: number): Timetable | undefined {
  const { yard, stepsToDock } = table.fleet;
  const approach = approachOf(yard, stepsToDock, table.outlookOf(robot).place);
  const dock = approach[approach.length - 1];
  if (!yard.docks.has(dock) || table.occupantOf(dock) < 0) return undefined;
  const isOpen = (cell: number): boolean => yard.ground[cell] === 1 && [-1, robot].includes(table.occupantOf(cell));
  const isParking = (cell: number): boolean => !yard.docks.has(cell) && !approach.includes(cell);
  const isOutOfTheWay = (cell: number): boolean =>
    isParking(cell) && !yard.offsets.some((offset) => yard.docks.has(cell + offset)) && !separates(yard, cell, isOpen);
  const holes: [isHole: (cell: number) => boolean, most?: number][] = [
    [(cell) => yard.docks.has(cell), nearby],
    [isOutOfTheWay, nearby],
    [(cell) => yard.docks.has(cell)],
  ];
  // Parking just anywhere may shut a robot out, so it is for fleets that have no choice.
  if (yard.docks.size < table.ways.length) holes.push([isParking]);
  for (const [isHole, most] of holes) {
    const isWanted = (place: Place): boolean => table.occupantOf(place >> 2) < 0 && isHole(place >> 2);
    const moves = yard.findMoves(4 * dock, isWanted, (cell) => yard.ground[cell], most);
    const shifted =
      moves === undefined ? undefined : shift(table.copy(), robot, [...new Set(yard.cellsAlong(4 * dock, moves))]);
    if (shifted) return shifted;
  }
  return undefined;
}

const nearby = 16;

/** The cells of a shortest way to a dock. */
function approachOf(yard: Yard, steps: Int32Array, start: Place): number[] {
  const cells = [start >> 2];
  for (let place: Place | undefined = start; place !== undefined; ) {
    const here: Place = place;
    place = [...yard.moves].map((move) => yard.after(here, move)).find((next) => steps[next] < steps[here]);
    if (place !== undefined) cells.push(place >> 2);
  }
  return cells;
}

/** Each robot on the chain moves to the place of the one before it, and `robot` to the chain's first cell. */
function shift(table: Timetable, robot: number, chain: readonly number[]): Timetable | undefined {
  const { fleet } = table;
  let hole = chain.length - 1;
  for (let at = hole - 1; at >= 0; at--) {
    const mover = table.occupantOf(chain[at]);
    if (mover < 0 || mover === robot) continue;
    const { place, spendable } = table.outlookOf(mover);
    // One that leaves the docks must last until its next turn; a hop needs only its own turns and moves.
    const wanted = fleet.yard.docks.has(chain[hole]) ? 3 * (hole - at) : Number.POSITIVE_INFINITY;
    const dwell = fleet.yard.isDock(place) ? fleet.stepsToCharge(table.starts[mover].battery, spendable, wanted) : 0;
    if (!table.extend(mover, destinationAt(fleet.yard, chain[hole]), dwell)) return undefined;
    const end = table.outlookOf(mover);
    if (end.spendable < 2 * fleet.stepsToDock[end.place]) return undefined;
    hole = at;
  }
  return table.extend(robot, destinationAt(fleet.yard, chain[0])) ? table : undefined;
}

function destinationAt({ stride }: Yard, target: number): Destination {
  const estimate = (place: Place): number => {
    const cell = place >> 2;
    return (
      Math.abs((cell % stride) - (target % stride)) + Math.abs(Math.floor(cell / stride) - Math.floor(target / stride))
    );
  };
  return { isThere: (cell) => cell === target, estimate };
}

/** Whether a robot in this cell would cut its open neighbours off from each other, by the eight cells around it. */
function separates({ offsets }: Yard, cell: number, isOpen: (cell: number) => boolean): boolean {
  const sides = Array.from(offsets, (offset) => isOpen(cell + offset));
  const links = sides.filter(
    (isSideOpen, side) => isSideOpen && sides[(side + 1) & 3] && isOpen(cell + offsets[side] + offsets[(side + 1) & 3]),
  );
  return sides.filter(Boolean).length - links.length > 1;
}
