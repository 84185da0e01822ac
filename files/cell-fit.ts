import { formatNumber } from "../src/formats/numbers.ts";
import type { Reporting } from "../src/formats/parsing.ts";
import { formatCell } from "../src/grid.ts";
import type { GridMap } from "../src/maps/grid-map.ts";
import { findCutOffFloor } from "../src/maps/resample.ts";
import { countFree } from "../src/maps/survey.ts";
import { plural } from "../src/plural.ts";

/** What a cell size costs on an image, in square metres. */
export interface CellFit {
  /** All the free pixels. */
  readonly floorSquareMetres: number;
  /** Floor in no free cell: along walls, in narrow places, and in the strips where no whole cell fits. */
  readonly lostSquareMetres: number;
  /** Free cells that the image joins to the main floor, but the grid does not. */
  readonly cutOffSquareMetres: number;
}

/** An image's free pixels, and the size of the cells that were laid over them. */
export interface Floor {
  readonly pixels: GridMap;
  readonly freePixels: number;
  readonly pixelMetres: number;
  readonly cellMetres: number;
}

/** Measures how well the cells fit the image that they were laid over, and tells the user. */
export function reportCellFit(
  { pixels, freePixels, pixelMetres, cellMetres }: Floor,
  map: GridMap,
  { onWarning, onNote }: Reporting,
): CellFit {
  const pixelsPerCell = cellMetres / pixelMetres;
  if (rounded(pixelsPerCell) % 1 !== 0) {
    const ratio = `cells of ${cellMetres} m do not divide evenly into pixels of ${pixelMetres} m (${rounded(pixelsPerCell)} a cell)`;
    onWarning?.(`${ratio}; a blocked pixel blocks every cell that it overlaps`);
  }
  const strips = [
    { side: "right", metres: rounded(pixels.width * pixelMetres - map.width * cellMetres) },
    { side: "top", metres: rounded(pixels.height * pixelMetres - map.height * cellMetres) },
  ].flatMap(({ side, metres }) => (metres > 0 ? [`${metres} m at the ${side}`] : []));
  if (strips.length > 0)
    onNote?.(`The image does not divide evenly into cells: the grid leaves out ${strips.join(" and ")}.`);
  const cutOff = findCutOffFloor(pixels, map, pixelsPerCell);
  const floor = freePixels * pixelMetres ** 2;
  const fit = {
    floorSquareMetres: rounded(floor),
    lostSquareMetres: rounded(floor - countFree(map.free) * cellMetres ** 2),
    cutOffSquareMetres: rounded(cutOff.cells * cellMetres ** 2),
  };
  const share = (area: number): string => `${formatNumber(area, 2)} m² (${formatNumber((100 * area) / floor, 1)}%)`;
  if (fit.lostSquareMetres > 0) {
    onNote?.(
      `Cells of ${cellMetres} m leave out ${share(fit.lostSquareMetres)} of the floor, along walls and in narrow places.`,
    );
  }
  if (cutOff.example) {
    const where = `${plural(cutOff.cells, "cell")} in ${plural(cutOff.parts, "part")}, the largest at ${formatCell(cutOff.example)}`;
    onWarning?.(
      `doors or gaps too narrow for these cells cut off ${share(fit.cutOffSquareMetres)} of the floor: ${where}; try a smaller --cell`,
    );
  }
  return fit;
}

function rounded(value: number): number {
  return Math.round(value * 1e5) / 1e5 + 0;
}
