import type { Random } from "../random.ts";

/** Rows of "#" for an obstacle, "." for a free cell and "x" for a free cell that is kept out. */
type Drawing = string[][];
type Painter = (width: number, height: number, random: Random) => Drawing;

function paint(width: number, height: number, isWall: (x: number, y: number) => boolean): Drawing {
  return Array.from({ length: height }, (_, y) => Array.from({ length: width }, (_, x) => (isWall(x, y) ? "#" : ".")));
}

/** A depth-first maze with corridors one cell wide, and a few walls knocked out to make loops. */
const maze: Painter = (width, height, random) => {
  const cells = paint(width, height, () => true);
  const carve = (x: number, y: number): void => {
    cells[y][x] = ".";
    const first = random.below(4);
    for (let turn = 0; turn < 4; turn++) {
      const [east, south] = [
        [1, 0],
        [0, 1],
        [-1, 0],
        [0, -1],
      ][(first + turn) % 4];
      const beyond = cells[y + 2 * south]?.[x + 2 * east];
      if (beyond === undefined || (beyond === "." && random.below(12) > 0)) continue;
      cells[y + south][x + east] = ".";
      if (beyond === "#") carve(x + 2 * east, y + 2 * south);
    }
  };
  carve(0, 0);
  return cells;
};

/** One-cell corridors that cross, with dead ends. */
const corridors: Painter = (width, height, random) => {
  const [rows, columns] = [height, width].map((side) => [random.below(side), random.below(2 * side)]);
  return paint(width, height, (x, y) => !rows.includes(y) && !columns.includes(x));
};

const rooms: Painter = (width, height, random) => {
  const [wallX, wallY] = [width >> 1, height >> 1];
  const doorsX = [random.below(wallX), wallX + 1 + random.below(width - wallX - 1)];
  const doorsY = [random.below(wallY), wallY + 1 + random.below(height - wallY - 1)];
  return paint(width, height, (x, y) => (x === wallX && !doorsY.includes(y)) || (y === wallY && !doorsX.includes(x)));
};

const open: Painter = (width, height, random) => {
  const share = random.below(3) / 10;
  return paint(width, height, () => random.fraction() < share);
};

const disconnected: Painter = (width, height, random) => {
  const wallX = random.below(width);
  return paint(width, height, (x) => x === wallX || random.below(4) === 0);
};

const fenced: Painter = (width, height, random) =>
  open(width, height, random).map((row) =>
    row.map((letter) => (letter === "." && random.below(6) === 0 ? "x" : letter)),
  );

const painters: readonly Painter[] = [open, maze, corridors, rooms, disconnected, fenced];

/** The rows of a map of any kind, with a free cell at least. */
export function paintMap(random: Random, side: number): string[] {
  // Most faults show on small maps, which are also quick; one map in sixteen may be twice as wide and high.
  const bound = random.below(16) === 0 ? 2 * side : side;
  const cells = painters[random.below(painters.length)](1 + random.below(bound), 1 + random.below(bound), random);
  cells[random.below(cells.length)][random.below(cells[0].length)] = ".";
  return cells.map((row) => row.join(""));
}
