import type { GridSize } from "../../../../src/grid.ts";
import { CellState } from "../../../../src/view.ts";
import { robotColours } from "../../../export/palette.ts";
import { cellKinds } from "../../model/cell-picture.ts";
import type { Camera } from "../camera.ts";
import { rasterOf, type Size } from "../canvas.ts";
import { blend, type Palette, pixelOf, visitShades } from "../theme.ts";

export interface CellLayer {
  readonly grid: GridSize;
  /** Each cell's index in `cellKinds`. */
  readonly kinds: Readonly<Uint8Array>;
  /** Shades the cells that have been entered by how often. */
  readonly visits?: Readonly<Uint32Array>;
  /** Tints each covered cell with the colour of the robot that covered it. */
  readonly coveredBy?: Readonly<Int16Array>;
  /** A later view, whose obstacles show faintly where this one is unexplored. */
  readonly hindsight?: Readonly<Uint8Array>;
}

/** The cells in sight. When cells are smaller than pixels, only every `stride`th is drawn. */
export interface Window {
  readonly left: number;
  readonly top: number;
  readonly columns: number;
  readonly rows: number;
  readonly stride: number;
}

/** The least count of each of `visitShades`. */
export const visitBands = [1, 2, 3, 5, 10];
const shadeOfCount = Array.from({ length: 11 }, (_, count) => visitBands.findLastIndex((least) => least <= count));

/** From this size on, a cell's kind is told by a mark as well as by its colour. */
const markedFromPx = 9;

export function windowOf(grid: GridSize, camera: Camera, viewport: Size): Window {
  const stride = Math.max(1, Math.floor(1 / camera.scale));
  const span = (origin: number, pixels: number, cells: number): [first: number, count: number] => {
    const first = Math.max(0, Math.floor(-origin / camera.scale / stride) * stride);
    const end = Math.min(cells, Math.ceil((pixels - origin) / camera.scale));
    return [first, Math.max(0, Math.ceil((end - first) / stride))];
  };
  const [left, columns] = span(camera.x, viewport.width, grid.width);
  const [top, rows] = span(camera.y, viewport.height, grid.height);
  return { left, top, columns, rows, stride };
}

/** A pixel for each cell in sight, so its cost is bounded by the screen and not by the map. */
export function paintCells(layer: CellLayer, window: Window, palette: Palette): OffscreenCanvas | undefined {
  const { left, top, columns, rows, stride } = window;
  if (columns === 0 || rows === 0) return undefined;
  const { grid, kinds, visits, coveredBy, hindsight } = layer;
  const colours = cellKinds.map((kind) => pixelOf(palette[kind]));
  if (visits)
    for (const kind of ["goal", "reserved"] as const) colours[cellKinds.indexOf(kind)] = pixelOf(palette.surface);
  const shades = visitShades.map((shade) => pixelOf(palette[shade]));
  const tints = robotColours.map((colour) => pixelOf(blend(colour, palette.surface, 0.45)));
  const faint = pixelOf(palette.hindsight);
  return rasterOf({ width: columns, height: rows }, (pixels) => {
    for (let row = 0, at = 0; row < rows; row++) {
      let index = (top + row * stride) * grid.width + left;
      for (let column = 0; column < columns; column++, at++, index += stride) {
        const kind = kinds[index];
        if (visits && visits[index] > 0) pixels[at] = shades[shadeOfCount[Math.min(visits[index], 10)]];
        else if (coveredBy && kind === CellState.covered && coveredBy[index] >= 0)
          pixels[at] = tints[coveredBy[index] % tints.length];
        else if (kind === CellState.unexplored && hindsight?.[index] === CellState.obstacle) pixels[at] = faint;
        else pixels[at] = colours[kind];
      }
    }
  });
}

export function drawCells(
  context: CanvasRenderingContext2D,
  cells: { readonly layer: CellLayer; readonly window: Window; readonly raster: OffscreenCanvas | undefined },
  { x, y, scale }: Camera,
  palette: Palette,
): void {
  const { left, top, columns, rows, stride } = cells.window;
  if (!cells.raster) return;
  const box = [x + left * scale, y + top * scale, columns * stride * scale, rows * stride * scale] as const;
  context.imageSmoothingEnabled = scale * stride * devicePixelRatio < 1;
  context.drawImage(cells.raster, ...box);
  context.strokeStyle = palette.line;
  context.lineWidth = 1;
  context.strokeRect(x - 0.5, y - 0.5, cells.layer.grid.width * scale + 1, cells.layer.grid.height * scale + 1);
  if (scale < markedFromPx) return;
  context.fillStyle = `${palette.surface}38`;
  for (let column = 1; column < columns; column++)
    context.fillRect(Math.round(box[0] + column * scale), box[1], 1, box[3]);
  for (let row = 1; row < rows; row++) context.fillRect(box[0], Math.round(box[1] + row * scale), box[2], 1);
  if (!cells.layer.visits) drawMarks(context, cells.layer, cells.window, { x, y, scale }, palette);
}

function drawMarks(
  context: CanvasRenderingContext2D,
  { grid, kinds }: CellLayer,
  { left, top, columns, rows }: Window,
  camera: Camera,
  palette: Palette,
): void {
  const reach = camera.scale * 0.27;
  context.beginPath();
  for (let row = top; row < top + rows; row++) {
    for (let column = left; column < left + columns; column++) {
      const kind = cellKinds[kinds[row * grid.width + column]];
      const [x, y] = [camera.x + (column + 0.5) * camera.scale, camera.y + (row + 0.5) * camera.scale];
      if (kind === "reserved") {
        context.moveTo(x - reach, y);
        context.lineTo(x, y - reach);
        context.lineTo(x + reach, y);
        context.lineTo(x, y + reach);
        context.lineTo(x - reach, y);
      }
      if (kind === "appeared" || kind === "vanished") {
        context.moveTo(x - reach, y);
        context.lineTo(x + reach, y);
      }
      if (kind === "appeared") {
        context.moveTo(x, y - reach);
        context.lineTo(x, y + reach);
      }
      if (kind === "blocked" || kind === "keptOut") {
        context.moveTo(x - reach, y + reach);
        context.lineTo(x + reach, y - reach);
      }
      if (kind === "blocked") {
        context.moveTo(x - reach, y - reach);
        context.lineTo(x + reach, y + reach);
      }
    }
  }
  context.strokeStyle = palette.surface;
  context.lineWidth = Math.max(1, camera.scale / 12);
  context.stroke();
}
