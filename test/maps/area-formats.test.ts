import fc from "fast-check";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { InputError } from "../../src/errors.ts";
import { box, collection, feature, geoOrigin, kml, lonLat, placemark, savedForms, site } from "./support.ts";

const pond = box(11, 1, 29, 19);
const pondCells = "...... ...... .xx... .xx...";
const degrees = pond.map(lonLat);
const latLon = (corner: number[]) => lonLat(corner).toReversed();
const rows = (corners: number[][], row: (corner: number[]) => string) => `${corners.map(row).join("\n")}\n`;
const wkt = `POLYGON ((${degrees.map((corner) => corner.join(" "))}))`;
const plan = (geoFence: object, ...items: object[]) =>
  JSON.stringify({ fileType: "Plan", geoFence, mission: { items } });
const fence = (inclusion: boolean, ring: number[][]) => ({ inclusion, polygon: ring.slice(1).map(latLon) });
const survey = (ring: number[][]) => ({ complexItemType: "survey", polygon: ring.slice(1).map(latLon) });
const zipped = (name: string, text: string) => zipSync({ [name]: Buffer.from(text) });

const ponds = {
  "keep.geojson": collection(feature("Polygon", [degrees])),
  "keep.kml": kml(`<Folder>${placemark("Pond &amp; reeds", pond)}</Folder>`),
  "keep-spaced.kml": kml(placemark("pond", pond).replaceAll(",", ", ")),
  "keep-prefixed.xml": kml(placemark("pond", pond))
    .replace(/<(\/?)(?=\w)/g, "<$1k:")
    .replace("xmlns", "xmlns:k"),
  "keep.poly": `# drawn by hand\n${rows(pond, (corner) => latLon(corner).join(" "))}`,
  "keep-poly.txt": `#saved by Mission Planner 1.3\n${rows(pond, (corner) => latLon(corner).join(" ").replaceAll(".", ","))}`,
  "keep.plan": plan({ polygons: [fence(false, pond)] }, survey(box(0, 0, 60, 40))),
  "keep-survey.plan": plan({}, survey(pond)),
  "keep.wkt": `SRID=4326;${wkt}\n`,
  "keep-stated.wkt": `# the pond\nunits degrees\n${wkt.replaceAll(",", ",\n")}\n`,
  "keep-wkt.csv": `name;WKT\n"a; b";"SRID=4326;${wkt}"\n`,
  "keep-lonlat.csv": `name,lon,lat\n${rows(degrees, (corner) => `pond,${corner}`)}`,
  "keep-latlon.csv": `Survey\nLatitude (°);Longitude (°);Alt\n${rows(pond, (corner) => `${latLon(corner).join(";")};3`.replaceAll(".", ","))}`,
  "keep-numpy.txt": `# lat lng\n${rows(pond, (corner) => latLon(corner).join(" "))}`,
};

test.each(Object.entries(ponds))("%s gives the same pond, however it is saved", async (name, text) => {
  for (const save of Object.values(savedForms)) {
    expect((await site({ [name]: save(text) }, { geoOrigin })).picture).toBe(pondCells);
  }
  await expect(site({ [name]: text })).rejects.toThrow("place the map with --geo-origin");
  await expect(site({ [name]: text }, { geoOrigin, cell: undefined })).rejects.toThrow("the grid has no scale");
  await expect(site({ [name]: text }, { geoOrigin: { latitude: 10, longitude: 60 } })).rejects.toThrow("not swapped");
});

test("a KMZ gives the KML in it", async () => {
  expect((await site({ "keep.kmz": zipped("wpmz/template.kml", ponds["keep.kml"]) }, { geoOrigin })).picture).toBe(
    pondCells,
  );
});

test.each([
  ["keep.csv", rows(degrees, String), '"lat,lon" or "lon,lat"'],
  ["keep.csv", `X,Y\n${rows(degrees, String)}`, '"lat,lon" or "lon,lat"'],
  ["keep.csv", `x,y,radius\n${degrees[0]},5\n`, '"lat,lon" or "lon,lat"'],
  ["keep.csv", `units degrees\n${rows(degrees, String)}`, "which number is the latitude?"],
  ["keep.wkt", wkt, '"units degrees"'],
  ["keep.json", JSON.stringify(degrees), "a list does not say which comes first"],
])("degrees that do not say so (%#, %s) are refused, with or without an origin", async (name, text, remedy) => {
  await expect(site({ [name]: text }, { geoOrigin })).rejects.toThrow(remedy);
  await expect(site({ [name]: text })).rejects.toThrow(remedy);
});

test("a floor plan in metres may carry a GIS program's default system", async () => {
  const saved = (name: string, ring: number[][]) => ({
    keep: JSON.stringify({ ...feature("Polygon", [ring]), crs: { properties: { name } } }),
  });
  for (const name of ["urn:ogc:def:crs:OGC:1.3:CRS84", "urn:ogc:def:crs:EPSG::3857"])
    expect((await site(saved(name, pond))).picture).toBe(pondCells);
  await expect(site(saved("EPSG:4326", box(10, 30, 10.5, 30.5)))).rejects.toThrow("--geo-origin");
  await expect(site(saved("EPSG:3857", box(0, 0, 10, 8e6)))).rejects.toThrow("save them in WGS 84");
});

test("a whole county in bare degrees is no speck in metres", async () => {
  await expect(site({ keep: "9.5,59.5\n10.5,60.5" }, { geoOrigin })).rejects.toThrow("look like latitudes");
});

test("a damaged file of any format gives cells or an InputError", async () => {
  const edit = fc.tuple(fc.nat(), fc.nat(9), fc.constantFrom("", ...'",;\n(){}[]<>#-e'.split(""), "null", "1e999"));
  const property = fc.asyncProperty(
    fc.constantFrom(...Object.entries(ponds)),
    fc.array(edit, { maxLength: 3 }),
    fc.boolean(),
    async ([name, text], edits, isZone) => {
      const damaged = edits.reduce(
        (rest, [at, length, put]) => rest.slice(0, at % rest.length) + put + rest.slice((at % rest.length) + length),
        text,
      );
      const result = await site(
        { [isZone ? name.replace("keep", "zone") : name]: damaged },
        { geoOrigin, margin: 1 },
      ).catch((error) => error);
      expect(result instanceof InputError || /^[.x ]{27}$/.test(result.picture), result.stack).toBe(true);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test("an area may straddle the antimeridian", async () => {
  const keep = collection(feature("Polygon", [box(179.99995, 0.00001, -179.99995, 0.00005)]));
  const { picture } = await site({ keep }, { geoOrigin: { latitude: 0, longitude: 179.9998 } });
  expect(picture).toBe("...... ...... ...... .xx...");
});

test.each([
  "POLYGON Z ((0 0 1, 10 0 1, 10 10 1, 0 0 1))\npolygon((50 30,60 30,60 40,50 30))",
  "MULTIPOLYGON (((0 0, 10 0, 10 10, 0 0)),\n ((50 30, 60 30, 60 40, 50 30)))",
  "GEOMETRYCOLLECTION (POLYGON ((0 0, 1e1 0, 10 10, 0 0)), POLYGON ((50 30, 60 30, 60 40, 50 30)))",
  'WKT,name,radius\n"POLYGON ((0 0, 10 0, 10 10, 0 0))",a,\n"MULTIPOINT (55 35, 56 36)",b,2',
  "geometry\nPOLYGON ((0 0, 10 0, 10 10, 0 0))\nPOLYGON ((50 30, 60 30, 60 40, 50 30))",
])("WKT %#", async (keep) => {
  expect((await site({ keep })).picture).toBe(".....x ...... ...... x.....");
});

test("a plan's survey is the zone, within its inclusion fence and without its exclusions", async () => {
  const circles = [{ inclusion: false, circle: { center: latLon([15, 15]), radius: 4 } }];
  const text = plan({ polygons: [fence(true, box(-9, -9, 41, 99))], circles }, survey(box(-1, -1, 61, 31)));
  expect((await site({ zone: text }, { geoOrigin })).picture).toBe("xxxxxx ....xx .x..xx ....xx");
  expect((await site({ keep: text }, { geoOrigin })).picture).toBe("....xx ....xx .x..xx ....xx");
  const corridor = {
    complexItemType: "CorridorScan",
    CorridorWidth: 12,
    polyline: [
      [0, 15],
      [60, 15],
    ].map(latLon),
  };
  expect((await site({ zone: plan({}, corridor) }, { geoOrigin })).picture).toBe("xxxxxx xxxxxx ...... xxxxxx");
});

test.each([
  ["keep.shp", Buffer.from("\0\0'\n\0\0\0\0"), "this is a shapefile, which Covey does not read; save it as GeoJSON"],
  ["keep.zip", zipped("a.shp", ""), "this is a zipped shapefile"],
  ["keep.xlsx", zipped("xl/workbook.xml", ""), "this is a spreadsheet"],
  ["keep.kmz", zipped("doc.kml", "x").subarray(0, 40), "this archive is damaged"],
  ["keep.db", "SQLite format 3\0", "this is a GeoPackage"],
  ["keep.xml", '<?xml version="1.0"?>\n<gpx version="1.1"/>', "this is GPX"],
  ["keep.json", '{"type":"Topology"}', "this is TopoJSON"],
  ["keep.txt", "QGC WPL 110\n0\t1\t0\t16", "this is a list of waypoints"],
  ["keep.fen", ponds["keep.poly"], "a Mission Planner fence"],
  ["keep.poly", "pond\n1\n 10 60\n 10.1 60\n 10 60.1\nEND\nEND\n", "an Osmosis polygon filter"],
  ["keep.poly", "120.1 30.1\n120.2 30.1\n120.2 30.2", "latitude 120.1 and longitude 30.1, which is no place on Earth"],
  ["keep.pgm", "P2 1 1 255 0", "give its YAML file"],
  ["keep.kml", ponds["keep.kml"].slice(0, -30), "this is not valid XML"],
  ["keep.kml", kml("<NetworkLink><Link><href>zones.kml</href></Link></NetworkLink>"), 'only links to "zones.kml"'],
  ["keep.kml", kml("<Placemark><name>crane</name><Model/></Placemark>"), '"crane" has no corners'],
  ["keep.kml", ponds["keep.kml"].replaceAll(",0\n", ",0,"), "where longitude,latitude[,height] belongs"],
  ["keep.plan", plan({ polygons: [fence(true, pond)] }), "this plan's geofence is an inclusion"],
  ["keep.plan", plan({ polygons: [{ polygon: [] }] }), "geoFence.polygons.0.inclusion is not as"],
  ["keep.plan", plan({}), "this plan has no survey and no geofence"],
  ["keep.wkt", `SRID=32632;${wkt}`, "in the system EPSG:32632; save them in WGS 84"],
  ["keep.json", '{"type":"Point","coordinates":[1,1],"crs":{"properties":{"name":"EPSG:3857"}}}', "EPSG:3857"],
  ["keep.wkt", "\nPOLYGON ((0 0, 9 0, 9 9, 0 0)", "keep.wkt:2: the brackets of this POLYGON do not close"],
  ["keep.wkt", "POLYGON (0 0, 9 0, 9 9, 0 0)", "the brackets here are not as in POLYGON (("],
  ["keep.wkt", "POLYGON ((0,0 9,0 9,9))", '"0" is not a corner'],
  ["keep.wkt", "POLYGON ((0 0, 9 0, 9 9, 0 0))\nCIRCULARSTRING (0 0, 1 1, 2 0)", 'keep.wkt:2: "CIRCULARSTRING'],
  ["keep.json", collection(feature("Point", degrees[0], { radius_km: 1 })), '"radius_km" is in "km"'],
])("bad areas %#, %s, are refused by name", async (name, content, message) => {
  await expect(site({ [name]: content }, { geoOrigin })).rejects.toThrow(message);
});
