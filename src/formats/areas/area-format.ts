import * as E from "fp-ts/lib/Either.js";
import { entriesOf } from "../tables/header.ts";
import { isAreaHeader } from "./area-columns.ts";
import { isMissionPlannerPolygon } from "./area-table.ts";
import { unitsLine } from "./stated-units.ts";
import { wktShape } from "./wkt.ts";

export type AreaFormat = "json" | "kml" | "wkt" | "table";

/** The format of areas that a file's first text shows, or else its name. A table of bare numbers shows none. */
export function areaFormatOf(head: string, file: string): AreaFormat | undefined {
  if (/^\s*(\{|\[\s*[[\]])/.test(head)) return "json";
  if (/^\s*<(\?xml|!--|(\w+:)?(kml|Document|Folder|Placemark)\b)/.test(head)) return "kml";
  const opening = [];
  for (const entry of entriesOf(head, file, isAreaHeader, {})) {
    if (E.isLeft(entry) || opening.push(entry.right) > 50 || entry.right.kind === "data") break;
  }
  if (opening.some(({ kind }) => kind === "header")) return "table";
  if (wktShape.test(head)) return "wkt";
  if (isMissionPlannerPolygon(head, file) || opening.some(({ text }) => unitsLine.test(text))) return "table";
  if (/(json|\.plan)$/i.test(file)) return "json";
  return /\.kml$/i.test(file) ? "kml" : /\.wkt$/i.test(file) ? "wkt" : undefined;
}

const unreadFormats: readonly { name: string; content?: RegExp; extension?: RegExp; remedy?: string }[] = [
  { name: "a shapefile", content: /^\0\0'\n/, extension: /\.(shp|shx|dbf|prj)$/i },
  { name: "a GeoPackage", content: /^SQLite format 3/, extension: /\.gpkg$/i },
  { name: "FlatGeobuf", extension: /\.fgb$/i },
  { name: "a CAD drawing", content: /^\s*0\s+SECTION\s/, extension: /\.(dxf|dwg)$/i },
  { name: "a MapInfo file", extension: /\.(mif|mid)$/i },
  { name: "GPX", content: /<gpx[\s>]/ },
  { name: "an OpenStreetMap file", content: /<osm\s/ },
  { name: "ISOXML", content: /<ISO11783_TaskData\b/ },
  { name: "GML", content: /<gml:\w/ },
  { name: "an SVG picture", content: /^\s*(<[?!][^>]*>\s*)*<svg\b/ },
  { name: "TopoJSON", content: /"type"\s*:\s*"Topology"/ },
  { name: "Esri JSON", content: /"esriGeometry\w+"|"rings"\s*:\s*\[/ },
  { name: "WKB", content: /^\s*0[01]0[0-9a-f]{39}/i, extension: /\.wkb$/i, remedy: "save it as WKT" },
  { name: "an Osmosis polygon filter", content: /^END\s+END\s*$/m },
  {
    name: "a list of waypoints (QGC WPL)",
    content: /^\s*QGC WPL/,
    remedy: "save the polygon as .poly, or the fence in a .plan",
  },
  { name: "a Mission Planner fence with a return point", extension: /\.fen$/i, remedy: "save the polygon as .poly" },
];

/** Why a file cannot be read, if it is in a format of areas that Covey knows but does not read. */
export function unreadFormatOf(head: string, file: string): string | undefined {
  const format = unreadFormats.find(({ content, extension }) => content?.test(head) || extension?.test(file));
  return format && `this is ${format.name}, which Covey does not read; ${format.remedy ?? "save it as GeoJSON or KML"}`;
}
