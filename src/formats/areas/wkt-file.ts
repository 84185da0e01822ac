import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import { linesOf, type Parsed } from "../parsing.ts";
import { attributesOf } from "./attributes.ts";
import { type AreaFile, labelled, type UnlabelledShape } from "./shape.ts";
import { soleUnits, statedUnits, unitsLine } from "./stated-units.ts";
import { parseWkt, type Wkt } from "./wkt.ts";

/** Reads a file of WKT shapes. As in a table, a line may state the units, or name the shapes that follow. */
export function areasOfWkt(text: string, file: string): Parsed<AreaFile> {
  const lines = [...linesOf(text)].map(({ number, text }) => ({ line: number, text }));
  const kinds = lines.map(({ text }, at) => {
    if (unitsLine.test(text) || /^(#|--|```)/.test(text)) return "remark";
    const isKeyword = lines[at + 1]?.text.startsWith("(") || /^SRID=|\bEMPTY\b/.test(text);
    return /^\p{L}[^()]*$/u.test(text) && !isKeyword ? "name" : "shape";
  });
  // The other lines are emptied, not removed, so that errors keep their line numbers.
  const body = Array<string>(lines.at(-1)?.line ?? 0).fill("");
  for (const [at, { line, text }] of lines.entries()) if (kinds[at] === "shape") body[line - 1] = text;
  const names = lines.filter((_, at) => kinds[at] === "name");
  const named = (geometry: Wkt["geometries"][number]): Parsed<UnlabelledShape> =>
    pipe(
      attributesOf([["name", names.findLast(({ line }) => line < geometry.line)?.text]], geometry.kind, file),
      E.map((attributes) => ({ ...geometry, ...attributes })),
    );
  return pipe(
    E.bindTo("wkt")(parseWkt(body.join("\n"), file)),
    E.bind("stated", () => statedUnits(lines, file)),
    E.bind("units", ({ wkt, stated }) => soleUnits([...stated, wkt.units], file)),
    E.bind("shapes", ({ wkt }) => E.traverseArray(named)(wkt.geometries)),
    E.map(({ wkt, units, shapes }) => ({
      file,
      format: "WKT",
      shapes: labelled(shapes),
      units,
      projection: wkt.projection,
    })),
  );
}
