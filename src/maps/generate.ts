import { InputError } from "../errors.ts";
import { type GridSize, indexOf, stepX, stepY } from "../grid.ts";
import { limits } from "../limits.ts";
import { type Random, seededRandom } from "../random.ts";
import { type GridMap, isFree } from "./grid-map.ts";

export const mapKinds = ["rooms", "maze", "open"] as const;
export type MapKind = (typeof mapKinds)[number];

export interface MapRecipe extends GridSize {
  readonly kind: MapKind;
  readonly seed: number;
}

/** A map whose free cells are all connected. The same recipe gives the same map on every machine. */
export function generateMap({ kind, width, height, seed }: MapRecipe): GridMap {
  if (![width, height].every((side) => Number.isInteger(side) && side >= 1 && side <= limits.cellsPerSide)) {
    throw new InputError(
      `a map cannot be ${width}×${height}: each side must be from 1 to ${limits.cellsPerSide} cells`,
    );
  }
  const map = { width, height, free: new Uint8Array(width * height).fill(1) };
  const draw = { rooms: divideIntoRooms, maze: carveMaze, open: scatterObstacles }[kind];
  draw(map, seededRandom(seed));
  return map;
}

interface Box extends GridSize {
  readonly x: number;
  readonly y: number;
}

function fill(map: GridMap, box: Box, free: 0 | 1): void {
  const right = Math.min(box.x + box.width, map.width);
  for (let y = box.y; y < Math.min(box.y + box.height, map.height); y++) {
    map.free.fill(free, indexOf(map, box.x, y), indexOf(map, right, y));
  }
}

const smallestRoomCells = 5;
const doorCells = 2;
const wallCellsPerDoor = 14;

/** Splits the floor in two again and again. Doors come last, so that no later wall can end in one. */
function divideIntoRooms(map: GridMap, random: Random): void {
  if (Math.min(map.width, map.height) < doorCells) return;
  const walls: Box[] = [];
  const rooms: Box[] = [{ x: 0, y: 0, width: map.width, height: map.height }];
  for (let room = rooms.pop(); room; room = rooms.pop()) {
    const [position, side] = room.width >= room.height ? (["x", "width"] as const) : (["y", "height"] as const);
    const slack = room[side] - 2 * smallestRoomCells - 1;
    if (slack < random.below(8)) continue;
    const before = smallestRoomCells + Math.round((slack * (random.fraction() + random.fraction())) / 2);
    const wall = { ...room, [position]: room[position] + before, [side]: 1 };
    walls.push(wall);
    fill(map, wall, 0);
    rooms.push(
      { ...room, [side]: before },
      { ...room, [position]: wall[position] + 1, [side]: room[side] - before - 1 },
    );
  }
  for (const wall of walls) openDoors(map, wall, random);
}

function openDoors(map: GridMap, wall: Box, random: Random): void {
  const length = Math.max(wall.width, wall.height);
  const [alongX, alongY] = wall.width > 1 ? [1, 0] : [0, 1];
  const joinsRooms = (offset: number): boolean => {
    const [x, y] = [wall.x + offset * alongX, wall.y + offset * alongY];
    return isFree(map, x - alongY, y - alongX) && isFree(map, x + alongY, y + alongX);
  };
  const places = Array.from({ length: length - doorCells + 1 }, (_, offset) => offset).filter(
    (offset) => joinsRooms(offset) && joinsRooms(offset + doorCells - 1),
  );
  const doors = Math.ceil(length / wallCellsPerDoor);
  for (let door = 0; door < doors; door++) {
    const offset = places[Math.floor(((door + random.fraction()) * places.length) / doors)];
    const [x, y] = [wall.x + offset * alongX, wall.y + offset * alongY];
    fill(map, { x, y, width: alongX ? doorCells : 1, height: alongY ? doorCells : 1 }, 1);
  }
}

const corridorCells = 2;

/** A depth-first maze, with one way between any two places. */
function carveMaze(map: GridMap, random: Random): void {
  const pitch = corridorCells + 1;
  const nodes = { width: Math.ceil(map.width / pitch), height: Math.ceil(map.height / pitch) };
  const unvisited = { ...nodes, free: new Uint8Array(nodes.width * nodes.height).fill(1) };
  const carve = (x: number, y: number, toX: number, toY: number): void => {
    const width = corridorCells + Math.abs(toX - x) * pitch;
    const height = corridorCells + Math.abs(toY - y) * pitch;
    fill(map, { x: Math.min(x, toX) * pitch, y: Math.min(y, toY) * pitch, width, height }, 1);
    unvisited.free[indexOf(nodes, toX, toY)] = 0;
  };
  map.free.fill(0);
  carve(0, 0, 0, 0);
  const trail = [0];
  while (trail.length > 0) {
    const node = trail[trail.length - 1];
    const [x, y] = [node % nodes.width, Math.floor(node / nodes.width)];
    const ways = [0, 1, 2, 3].filter((way) => isFree(unvisited, x + stepX[way], y + stepY[way]));
    if (ways.length === 0) {
      trail.pop();
      continue;
    }
    const way = ways[random.below(ways.length)];
    carve(x, y, x + stepX[way], y + stepY[way]);
    trail.push(indexOf(nodes, x + stepX[way], y + stepY[way]));
  }
}

const plotCells = 8;

/** At most one obstacle in each plot, clear of the plot's top and left edges, which keeps the field connected. */
function scatterObstacles(map: GridMap, random: Random): void {
  for (let top = 0; top < map.height; top += plotCells) {
    for (let left = 0; left < map.width; left += plotCells) {
      if (random.fraction() < 0.3) continue;
      const [width, height] = [1 + random.below(5), 1 + random.below(5)];
      const [x, y] = [left + 1 + random.below(plotCells - width), top + 1 + random.below(plotCells - height)];
      // A rounded corner there would wall in the map's last cell.
      const isInCorner = x + width >= map.width && y + height >= map.height;
      if (Math.min(width, height) < 4 || isInCorner) {
        fill(map, { x, y, width, height }, 0);
      } else {
        fill(map, { x: x + 1, y, width: width - 2, height }, 0);
        fill(map, { x, y: y + 1, width, height: height - 2 }, 0);
      }
    }
  }
}
