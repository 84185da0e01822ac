import { unzipSync } from "fflate";
import * as E from "fp-ts/lib/Either.js";
import { inputErrorAt, messageOf } from "../../errors.ts";
import { decodeText } from "../decode-text.ts";
import { type Parsed, refuse } from "../parsing.ts";

/** The KML files in a zip archive, by their names. At most `mostBytes` are unpacked. */
export function unpackKmz(bytes: Uint8Array, file: string, mostBytes: number): Parsed<Map<string, string>> {
  const names: string[] = [];
  let size = 0;
  const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
    names.push(name);
    if (!/\.kml$/i.test(name) || name.startsWith("__MACOSX/")) return false;
    size += originalSize;
    return size <= mostBytes;
  };
  const unpacked = E.tryCatch(
    () => Object.entries(unzipSync(bytes, { filter })),
    (error) => inputErrorAt(file, undefined, `this archive is damaged (${messageOf(error)})`),
  );
  return E.flatMap(unpacked, (members) => {
    if (size > mostBytes) return refuse(file, undefined, `its KML is past the limit of ${mostBytes / 2 ** 20} MiB`);
    if (members.length > 0) return E.right(new Map(members.map(([name, content]) => [name, decodeText(content)])));
    if (names.some((name) => /\.shp$/i.test(name)))
      return refuse(
        file,
        undefined,
        "this is a zipped shapefile, which Covey does not read; save it as GeoJSON or KML",
      );
    return refuse(
      file,
      undefined,
      "this is a spreadsheet or an archive with no KML file; save it as CSV or plain text",
    );
  });
}
