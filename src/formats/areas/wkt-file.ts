import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import { linesOf, type Parsed, refuse } from "../parsing.ts";
import { statedUnits, unitsLine } from "./area-table.ts";
import { attributesOf } from "./attributes.ts";
import { type AreaFile, labelled } from "./shape.ts";
import { parseWkt, wktStart } from "./wkt.ts";

/** Reads a file of WKT shapes. As in a table, a line may state the units, or name the shapes that follow. */
export function areasOfWkt(text: string, file: string): Parsed<AreaFile> {
  const lines = [...linesOf(text)].map(({ number, text }) => ({ line: number, text }));
  const isName = ({ text }: { text: string }, at: number): boolean =>
    /^\p{L}[^()]*$/u.test(text) &&
    !unitsLine.test(text) &&
    !wktStart.test(`${text}${lines[at + 1]?.text}`.slice(0, 99)) &&
    !/^SRID=|^(multi|geometry)\w+$/i.test(text);
  const names = lines.filter(isName);
  // Emptied, not removed, so that errors keep their line numbers.
  const body = Array<string>(lines.at(-1)?.line ?? 0).fill("");
  for (const [at, row] of lines.entries()) {
    if (!isName(row, at) && !/^(#|--|```)/.test(row.text) && !unitsLine.test(row.text)) body[row.line - 1] = row.text;
  }
  return pipe(
    parseWkt(body.join("\n"), file),
    E.bind("stated", () =>
      E.traverseArray((row: (typeof lines)[number]) => statedUnits(row, file))(
        lines.filter((row) => unitsLine.test(row.text)),
      ),
    ),
    E.bind("shapes", ({ geometries }) =>
      pipe(
        geometries,
        E.traverseArray((geometry) =>
          pipe(
            attributesOf([["name", names.findLast(({ line }) => line < geometry.line)?.text]], geometry.kind, file),
            E.map((attributes) => ({ ...geometry, ...attributes })),
          ),
        ),
      ),
    ),
    E.flatMap(({ shapes, stated, projection, units: ofSystem }): Parsed<AreaFile> => {
      const [units, other] = new Set([...stated, ...(ofSystem ? [ofSystem] : [])]);
      if (other) return refuse(file, undefined, `this file has both ${units} and ${other}; a file has only one kind`);
      return E.right({ file, format: "WKT", shapes: labelled(shapes), units, projection });
    }),
  );
}
