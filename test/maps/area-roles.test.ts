import { expect, test } from "vitest";
import { loadAreaCells } from "../../files/index.ts";
import { deployRobots } from "../../src/maps/deploy.ts";
import { box, collection, feature, files, geoOrigin, kml, lonLat, placemark, site } from "./support.ts";

const lawn = box(-1, -1, 61, 41);
const bed = box(21, 11, 29, 19);
const withoutBed = "...... ...... ..x... ......";
const lawnWith = (properties: object) => collection(feature("Polygon", [lawn]), feature("Polygon", [bed], properties));

test.each([
  lawnWith({ name: "exclusion" }),
  lawnWith({ Name: "No-Go area 2" }),
  lawnWith({ name: "bed", type: "keep_out" }),
  lawnWith({ zoneType: "NoFlyZone" }),
  lawnWith({ exclusion: true }),
  lawnWith({ name: "KEEPOUTZONE" }),
  lawnWith({ name: "Off limits" }),
  lawnWith({ tags: { type: "exclusion" } }),
  collection(feature("Polygon", [lawn]), { ...feature("Polygon", [bed]), id: "exclusion-1" }),
  collection(feature("Polygon", [lawn]), feature("LineString", bed, { name: "do not mow" })),
  lawnWith({ action: "Keep out" }),
  "name,mode,x,y\nlawn without obstacles,mow,0,0\n,,60,40\n,no_go,21,11\n,,29,19",
  lawnWith({ inclusion: false }),
  collection(feature("Polygon", [lawn]), feature("Point", [25, 15], { role: "obstacle", radius: 3 })),
  "lawn\n0,0\n60,40\nexclusion: bed\n21,11\n29,19",
  "name,type,x,y\na,mow,0,0\na,mow,60,40\na,exclude,21,11\na,exclude,29,19",
  "x,y,inclusion\n0,0,yes\n60,40,yes\n21,11,no\n29,19,no",
  "lawn\nPOLYGON ((0 0, 60 0, 60 40, 0 40, 0 0))\nkeep-out\nPOLYGON ((21 11, 29 11, 29 19, 21 19, 21 11))",
])("an exclusion in a zone (%#) is a keep-out, and takes the margin", async (zone) => {
  const { picture, remarks } = await site({ zone });
  expect([picture, remarks]).toEqual([withoutBed, expect.stringContaining("robots stay out of")]);
  expect((await site({ zone }, { margin: 5 })).picture).toBe("...... .xxx.. .xxx.. .xxx..");
});

test("KML marks exclusions by a hole, a folder or data, and a pin is passed over with a warning", async () => {
  const data = '<ExtendedData><Data name="type"><value>exclusion</value></Data></ExtendedData><Polygon>';
  const pin = `<Placemark><name>home</name><Point><coordinates>${lonLat([1, 1])}</coordinates></Point></Placemark>`;
  for (const body of [
    placemark("lawn", lawn, bed),
    `${placemark("lawn", lawn)}<Folder><name>No-fly zones</name>${placemark("bed", bed)}</Folder>`,
    `${placemark("lawn", lawn)}<Document><name>no-fly.kml</name>${placemark("bed", bed)}</Document>`,
    placemark("lawn", lawn) + placemark("No&#160;fly", bed),
    placemark("lawn", lawn) + placemark("bed", bed).replace("<Polygon>", data),
    placemark("lawn", lawn) +
      placemark("bed", bed).replace("<Polygon>", "<description><![CDATA[<div>Keep out</div>]]></description><Polygon>"),
  ]) {
    const { picture, remarks } = await site({ zone: kml(body + pin) }, { geoOrigin });
    expect([picture, remarks]).toEqual([withoutBed, expect.stringContaining('point "home" has no area')]);
  }
});

test("an unmarked area inside the zone is covered, with a warning", async () => {
  const { keepOut, remarks } = await site({ zone: lawnWith({ name: "pond" }) });
  expect([keepOut, remarks]).toEqual([undefined, expect.stringContaining('polygon "pond" lies inside polygon 1')]);
  await expect(site({ zone: "no-go\n0,0\n60,40" })).rejects.toThrow("is marked as an exclusion");
});

test("an unmarked area across the zone's edge is named too, but not one that merely overlaps", async () => {
  expect((await site({ zone: "lawn\n0,0\n50,40\npond\n40,10\n60,30" })).remarks).toContain('"pond" lies partly inside');
  expect((await site({ zone: "front\n0,0\n31,40\nback\n29,0\n60,40" })).remarks).toBe("");
});

test("a zone's only area is its ground, though a word in its name marks exclusions", async () => {
  const { picture, remarks } = await site({ zone: "Obstacle course\n0,0\n30,20\nobstacle 1\n0,0\n10,10" });
  expect([picture, remarks]).toEqual([
    "xxxxxx xxxxxx ...xxx x..xxx",
    expect.stringContaining("named like an exclusion"),
  ]);
});

test("a mark that is unclear, or that says the opposite, is refused", async () => {
  await expect(site({ zone: lawnWith({ restricted: "weekends" }) })).rejects.toThrow("must be true or false");
  await expect(site({ keep: lawnWith({ inclusion: true }) })).rejects.toThrow("is marked as an inclusion");
});

test("a closed line keeps robots from the ground inside only if it is marked, and Covey says so", async () => {
  const ring = (name: string) => ({ keep: collection(feature("LineString", box(5, 5, 25, 25), { name })) });
  const { picture, remarks } = await site(ring("fence"), { margin: 1 });
  expect([picture, remarks]).toEqual(["...... xxx... x.x... xxx...", expect.stringContaining("only the line")]);
  expect((await site(ring("exclusion"))).picture).toBe("...... xxx... xxx... xxx...");
});

test("a zone may be a circle, or a path that closes", async () => {
  expect((await site({ zone: "x,y,r\n30,20,22.5" })).picture).toBe("xx..xx x....x x....x xx..xx");
  expect((await site({ zone: "LINESTRING (0 0, 20 0, 20 10, 0 10, 0 0)" })).picture).toBe(
    "xxxxxx xxxxxx xxxxxx ..xxxx",
  );
});

test("a margin makes keep-outs of lines and points, and rounds a polygon's corners", async () => {
  const picture = async (keep: string, margin: number) => (await site({ keep }, { margin })).picture;
  expect(await picture("wall\n30,0\n30,20", 10)).toBe("...... ..xx.. ..xx.. ..xx..");
  expect(await picture("mast\n25,15", 6)).toBe("...... ..x... .xxx.. ..x...");
  expect(await picture("shape,x,y\nline,5,5\nline,5,35\nline,25,35", 1)).toBe("xxx... x..... x..... x.....");
  expect(await picture("22,12\n28,18", 2.5)).toBe("...... ..x... .xxx.. ..x...");
  expect(await picture("beyond the edge\n61,0\n70,10", 2)).toBe("...... ...... .....x .....x");
  expect((await site({ keep: "name,x,y,buffer\na,22,12,2.5\na,28,18," })).picture).toBe("...... ..x... .xxx.. ..x...");
  await expect(site({ keep: "0,0\n1,1" }, { margin: 1, cell: undefined })).rejects.toThrow("--margin is in metres");
  expect((await site({ zone: "0,0\n30,30" }, { margin: 1 })).remarks).toContain("but there is none");
});

test("a Nav2 mask has its own resolution, origin and yaw", async () => {
  const mask = (origin: string, pixels = "255 255 0 255 255 128") => ({
    "keep.yaml": `image: m.pgm\nresolution: 5\norigin: [${origin}]\nnegate: 0\nfree_thresh: 0.2\noccupied_thresh: 0.6`,
    "m.pgm": `P2 3 2 255 ${pixels}`,
  });
  const { picture, remarks } = await site(mask("10, 5, 0"));
  expect([picture, remarks]).toEqual([withoutBed, expect.stringContaining("1 pixel neither free nor occupied")]);
  expect((await site(mask("30, 0, 1.5707963268"))).picture).toBe(withoutBed);
  expect((await site(mask("10, 5, 0"), { margin: 1 })).picture).toBe("...... ...... .xx... .xx...");
  await expect(site(mask("100, 5, 0"))).rejects.toThrow("no occupied pixel of this mask lies on the map");
  await expect(site(mask("0, 0, 0", "255 ".repeat(6)))).rejects.toThrow("this mask has no occupied pixel");
  await expect(site(mask("0, 0, 0"), { cell: undefined })).rejects.toThrow("the grid has no scale");
  await expect(site({ "zone.yaml": mask("0, 0, 0")["keep.yaml"], "m.pgm": "P2 1 1 255 0" })).rejects.toThrow(
    "only be given as --keep-out",
  );
});

test("the part of a zone beyond the grid is measured once, without its exclusions", async () => {
  const map = await site({ zone: "a\n0,0\n80,40\nb\n50,0\n90,10\nexclusion\n70,30\n80,40" });
  expect([map.zoneLeftOutSquareMetres, map.remarks]).toEqual([800, expect.stringContaining("800.00 m² (25.0%)")]);
  expect((await site({ zone: "0,0\n7,4" }, { cell: undefined })).zoneLeftOutCells).toBe(4);
  expect(await site({ zone: "0,0\n60,40" })).toMatchObject({ remarks: "" });
});

const lawns = "front\n0,0\n25,40\nback\n40,0\n60,40";

test.each([
  [
    "a path that meets two lawns, even within a cell",
    { zone: lawns, transit: "25,10\n40,20" },
    "..xx.. ..xx.. ..==.. ..xx..",
  ],
  ["a path that overlaps them", { zone: lawns, transit: "0,10\n60,20" }, "..xx.. ..xx.. ..==.. ..xx.."],
  [
    "a line with a width",
    {
      zone: lawns,
      transit: collection(
        feature(
          "LineString",
          [
            [20, 15],
            [45, 15],
          ],
          { width: 11 },
        ),
      ),
    },
    "..xx.. ..xx.. ..==.. ..xx..",
  ],
  ["a path within a lawn", { zone: lawns, transit: "40,0\n50,40" }, "..xx=. ..xx=. ..xx=. ..xx=."],
  ["a corridor on a map with no zone", { transit: "0,10\n60,20" }, "...... ...... ====== ......"],
  [
    "a yard, but not its keep-outs",
    { zone: lawns, transit: "0,0\n60,40", keep: "30,0\n40,10" },
    "..==.. ..==.. ..==.. ..=x..",
  ],
  [
    "a yard, but not a hole in the zone",
    { zone: collection(feature("Polygon", [box(0, 0, 50, 40), bed])), transit: "0,0\n60,40" },
    ".....= .....= ..x..= .....=",
  ],
])("transit ground may be %s", async (_, texts, picture) => {
  const map = await site(texts);
  expect(map.picture).toBe(picture);
  const cells = picture.split(" ");
  const starts = deployRobots(map, picture.split(".").length - 1, 1);
  expect(starts.filter(({ x, y }) => cells[y][x] !== ".")).toEqual([]);
});

test("transit ground that does nothing, or leaves nothing, is named", async () => {
  expect((await site({ zone: lawns, transit: "20,12\n40,18" })).remarks).toContain("no whole cell fits on this ground");
  await expect(site({ transit: "0,0\n60,40" })).rejects.toThrow("this leaves no cell to cover");
  await expect(site({ transit: "70,0\n90,40" })).rejects.toThrow("no shape here lies on the map");
  await expect(site({ transit: "LINESTRING (0 0, 9 9)" })).rejects.toThrow("give it a width");
});

test("an operator's area takes its origin from the mission, and may be the whole grid", async () => {
  const grid = { width: 2, height: 1, frame: { cellMetres: 10, originX: 0, originY: 0, yaw: 0, geoOrigin } };
  const [path] = files({ "all.kml": kml(placemark("all", lawn)) });
  expect(await loadAreaCells(path, grid)).toEqual([[0, 0, 2]]);
  await expect(loadAreaCells(path, grid, { geoOrigin: { latitude: 60.001, longitude: 10 } })).rejects.toThrow(
    "this mission's origin is 60,10",
  );
});
