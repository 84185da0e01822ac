import { XMLParser, XMLValidator } from "fast-xml-parser";
import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import { inputErrorAt, messageOf } from "../../errors.ts";
import type { Point } from "../../frame.ts";
import { numberOf } from "../numbers.ts";
import { type Parsed, quote, type Reporting, refuse } from "../parsing.ts";
import { attributesOf, namesExclusion } from "./attributes.ts";
import { type AreaFile, type Geometry, labelled, type UnlabelledShape } from "./shape.ts";

/** Child elements by their tag, each as a list. Text and attributes are strings. */
interface Element {
  readonly [tag: string]: readonly Element[] | string | undefined;
}

/** Reads the placemarks of a KML file, or of the files in a KMZ archive, by their names. */
export function areasOfKml(
  documents: ReadonlyMap<string, string>,
  file: string,
  reporting: Reporting,
): Parsed<AreaFile> {
  const shapesIn = (container: Element, isExcluded: boolean, isInside = false): Parsed<UnlabelledShape[]> => {
    for (const link of children(container, "NetworkLink")) {
      const target = textOf(descend(link, "Link", "href")[0] ?? descend(link, "Url", "href")[0]);
      if (documents.has(target.replace(/^\.\//, ""))) continue;
      return refuse(file, undefined, `this file only links to ${quote(target)}; save those shapes into it`);
    }
    if (container.GroundOverlay) reporting.onWarning?.(`${file}: a ground overlay is a picture, so it is not read`);
    const placemarks = children(container, "Placemark").map((placemark) => shapesOf(placemark, isExcluded, file));
    // The outermost document's name is a title. One within it is a file that was added to the place as a folder.
    const isGroup = (tag: string): boolean => isInside || tag === "Folder";
    const inner = ["kml", "Document", "Folder"].flatMap((tag) =>
      children(container, tag).map((part) =>
        shapesIn(part, isExcluded || (isGroup(tag) && namesExclusion(nameOf(part))), tag !== "kml"),
      ),
    );
    return flattened([...placemarks, ...inner]);
  };
  return pipe(
    flattened([...documents.values()].map((text) => E.flatMap(parseXml(text, file), (root) => shapesIn(root, false)))),
    E.map((shapes) => ({ file, format: "KML", units: "degrees", shapes: labelled(shapes) })),
  );
}

function shapesOf(placemark: Element, isExcluded: boolean, file: string): Parsed<readonly UnlabelledShape[]> {
  const data = [
    ...descend(placemark, "ExtendedData", "Data"),
    ...descend(placemark, "ExtendedData", "SchemaData", "SimpleData"),
  ];
  const properties = data.map(
    (entry) => [String(entry["@name"]), textOf(children(entry, "value")[0] ?? entry)] as const,
  );
  const name = nameOf(placemark);
  const description = textOf(children(placemark, "description")[0]).replace(/<[^<>]*>/g, "");
  return pipe(
    geometriesOf(placemark, file, name ? `the placemark ${quote(name)}` : "a placemark"),
    // One that has nothing that can be read, such as a model or a track, must not vanish.
    E.map((geometries): readonly Geometry[] => (geometries.length > 0 ? geometries : [{ kind: "point", rings: [[]] }])),
    E.flatMap(
      E.traverseArray((geometry) =>
        pipe(
          attributesOf([["name", name], ["description", description], ...properties], geometry.kind, file),
          E.map(
            (attributes): UnlabelledShape => ({ ...geometry, ...attributes, ...(isExcluded && { role: "exclusion" }) }),
          ),
        ),
      ),
    ),
  );
}

function geometriesOf(parent: Element, file: string, owner: string): Parsed<Geometry[]> {
  const geometryOf = (kind: Geometry["kind"], rings: readonly Element[]): Parsed<Geometry[]> =>
    pipe(
      E.traverseArray((ring: Element) => cornersOf(textOf(children(ring, "coordinates")[0]), file, owner))(rings),
      E.map((corners) => [{ kind, rings: corners }]),
    );
  const ringsOf = (polygon: Element): Element[] =>
    ["outerBoundaryIs", "innerBoundaryIs"].flatMap((boundary) => descend(polygon, boundary, "LinearRing"));
  const parts = children(parent, "MultiGeometry").map((part) => geometriesOf(part, file, owner));
  const shapes = [
    ...children(parent, "Polygon").map((polygon) => geometryOf("polygon", ringsOf(polygon))),
    ...children(parent, "LinearRing").map((ring) => geometryOf("polygon", [ring])),
    ...children(parent, "LineString").map((line) => geometryOf("line", [line])),
  ];
  // A point beside other shapes only says where their label goes.
  const points = shapes.length > 0 ? [] : children(parent, "Point").map((point) => geometryOf("point", [point]));
  return flattened([...shapes, ...points, ...parts]);
}

function cornersOf(coordinates: string, file: string, owner: string): Parsed<readonly Point[]> {
  return pipe(
    coordinates.replace(/\s*,\s*/g, ",").match(/\S+/g) ?? [],
    E.traverseArray((tuple: string) => {
      const numbers = tuple.split(",").map(numberOf);
      const [x, y] = numbers;
      if (x !== undefined && y !== undefined && numbers.length <= 3) return E.right({ x, y });
      return refuse(file, undefined, `${owner} has ${quote(tuple)} where longitude,latitude[,height] belongs`);
    }),
  );
}

function parseXml(text: string, file: string): Parsed<Element> {
  const blankLines = /^\s*/.exec(text)?.[0].split("\n").length ?? 1;
  const verdict = XMLValidator.validate(text.trim());
  if (verdict !== true) {
    const { line, msg } = verdict.err;
    return refuse(file, line + blankLines - 1, `this is not valid XML: ${msg.replace(/\s+/g, " ")}`);
  }
  const parser = new XMLParser({
    removeNSPrefix: true,
    ignoreAttributes: false,
    attributeNamePrefix: "@",
    parseTagValue: false,
    htmlEntities: true,
    alwaysCreateTextNode: true,
    isArray: (_tag, _path, _isLeaf, isAttribute) => !isAttribute,
  });
  return E.tryCatch(
    () => parser.parse(text.trim()),
    (error) => inputErrorAt(file, undefined, `this XML cannot be read: ${messageOf(error)}`),
  );
}

function flattened<Item>(lists: readonly Parsed<readonly Item[]>[]): Parsed<Item[]> {
  return E.map((all: readonly (readonly Item[])[]) => all.flat())(E.sequenceArray(lists));
}

function children(parent: Element, tag: string): readonly Element[] {
  const found = parent[tag];
  return typeof found === "object" ? found : [];
}

function descend(parent: Element, ...tags: string[]): Element[] {
  return tags.reduce((level, tag) => level.flatMap((element) => children(element, tag)), [parent]);
}

function textOf(element: Element | undefined): string {
  return String(element?.["#text"] ?? "").trim();
}

function nameOf(element: Element): string {
  return textOf(children(element, "name")[0]);
}
