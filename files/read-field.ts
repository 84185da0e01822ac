import { pipe } from "fp-ts/lib/function.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import type { AreaFile } from "../src/formats/areas/shape.ts";
import { formatNumber } from "../src/formats/numbers.ts";
import type { Reporting } from "../src/formats/parsing.ts";
import { combineAreas } from "../src/maps/areas/combine.ts";
import { type FieldGrid, layGrid } from "../src/maps/areas/field.ts";
import { cellsToCover, type GridMap } from "../src/maps/grid-map.ts";
import { countFree } from "../src/maps/survey.ts";
import { readAreaFiles } from "./load-areas.ts";
import type { Loading } from "./loading.ts";
import type { MapOptions } from "./map-options.ts";

export interface FieldFit {
  /** The outline's area, without its holes and exclusions. */
  readonly fieldSquareMetres: number;
  /** The share of that which lies in cells to be covered, from 0 to 1. */
  readonly fieldShare: number;
}

/** Lays a grid over a field. Nothing stands at a field's edge for a robot to sense, so what lies beyond is off limits. */
export function readField(field: AreaFile, options: MapOptions): Loading<GridMap & { readonly fieldFit: FieldFit }> {
  return pipe(
    TE.bindTo("files")(readAreaFiles(options)),
    TE.bind("grid", ({ files }) => TE.fromEither(layGrid(field, files.transits, options))),
    TE.bind("areas", ({ files, grid }) => TE.fromEither(combineAreas({ ...files, field }, grid, options))),
    TE.map(({ grid, areas }) => {
      const { width, height, frame } = grid;
      const map: GridMap = {
        width,
        height,
        frame,
        free: new Uint8Array(width * height).fill(1),
        ...areas,
        isField: true,
      };
      return { ...map, fieldFit: reportFit(map, grid, options) };
    }),
  );
}

function reportFit(map: GridMap, { frame, fieldSquareMetres }: FieldGrid, { onNote }: Reporting): FieldFit {
  const covered = countFree(cellsToCover(map)) * frame.cellMetres ** 2;
  const fieldShare = Math.min(1, Math.round((1e4 * covered) / fieldSquareMetres) / 1e4);
  const share = `${formatNumber(covered)} m² (${formatNumber(100 * fieldShare, 1)}%)`;
  const rest = fieldShare < 1 ? "; the rest lies along its edges, or is kept out" : "";
  onNote?.(
    `Cells of ${frame.cellMetres} m cover ${share} of the field's ${formatNumber(fieldSquareMetres)} m²${rest}.`,
  );
  return { fieldSquareMetres, fieldShare };
}
