import { beforeEach, expect, test } from "vitest";
import { loadGridAreas } from "../../cli/options/map.ts";
import type { Frame } from "../../src/frame.ts";
import type { GeoPoint } from "../../src/maps/geodesy.ts";
import { box, captureStderr, drawn, files, savedForms } from "./support.ts";

const size = { width: 6, height: 4 };
const frame = { cellMetres: 0.1, originX: -0.3, originY: 1, yaw: 0 };

async function picture(texts: Record<string, string | Uint8Array>, place?: Frame, geoOrigin?: GeoPoint) {
  const paths = files(texts);
  const zone = "zone" in texts ? paths.shift() : undefined;
  const { keepOut } = await loadGridAreas({ ...size, frame: place }, { zone, keepOut: paths, geoOrigin });
  return drawn({ ...size, free: new Uint8Array(24).fill(1), keepOut }).join(" ");
}

const polygon = (...rings: number[][][]) => JSON.stringify({ type: "Polygon", coordinates: rings });

let stderr: () => string;
beforeEach(() => {
  stderr = captureStderr();
});

test.each(Object.entries(savedForms))("a keep-out file saved %s is in metres, with y up", async (_, save) => {
  const keep = save("# Site\nbay 2\n-0.2, 1.0\n0.0, 1.0\n0.0, 1.1\n-0.2, 1.1\n");
  expect(await picture({ keep }, frame)).toBe("...... ...... ...... .xx...");
});

test.each([
  ["names on their own lines", "first\n0 0\n1 1\nsecond\n4 2\n6 2\n6 4\n4 4\n"],
  ["a name on each row", "a;0;0\nA;1;1\nb;4,0;2,0\nb;6;4\n"],
  ["a header", "Title\ny,x,id,note\n0,0,1,\n1,1,1,\n2,4,2,hot\n4,6,2,\n"],
  ["JSON lists", JSON.stringify([box(0, 0, 1, 1), box(4, 2, 6, 4)])],
  [
    "GeoJSON",
    JSON.stringify({
      type: "FeatureCollection",
      features: [
        { type: "Feature", geometry: { type: "MultiPolygon", coordinates: [[box(0, 0, 1, 1)], [box(4, 2, 6, 4)]] } },
      ],
    }),
  ],
])("polygons may be written with %s; without a frame they are in cells", async (_, keep) => {
  expect(await picture({ keep })).toBe("x..... ...... ....xx ....xx");
  expect(stderr()).toContain("the corners are read in cells");
});

test("a file may state that it is in cells, and files add up", async () => {
  const texts = {
    zone: "units: cells\n0,0\n5,4",
    first: "units cells\n0,0\n1,1",
    second: "Units = meters\n0,1\n0.1,1.1",
  };
  expect(await picture(texts, frame)).toBe("x....x .....x .....x ...x.x");
});

test("a keep-out area takes every cell that it touches, however thin or small it is", async () => {
  expect(await picture({ keep: "sliver\n0.5,0.5\n3.5,1.1\n3.5,1.11\nspeck\n5.1,3.1\n5.2,3.2" })).toBe(
    "xxx... ..xx.. ...... .....x",
  );
});

test("a zone keeps only the cells that lie wholly in it", async () => {
  expect(await picture({ zone: "0,0\n4,0\n0,4" })).toBe("...xxx ..xxxx .xxxxx xxxxxx");
  expect(await picture({ zone: polygon(box(-9, -9, 9, 9), box(2.2, 1.2, 2.4, 1.4)) })).toBe(
    "...... ..x... ...... ......",
  );
});

test("a seam between the polygons of a zone does not split it, but a gap does", async () => {
  const halves = "a\n0,0\n6,0\n0,3\nb\n6,0\n6,3\n0,3";
  expect(await picture({ zone: halves })).toBe("...... ...... ...... xxxxxx");
  expect(await picture({ zone: "a\n0,0\n6,1.5\nb\n0,1.5\n6,4" })).toBe("...... ...... ...... ......");
  expect(await picture({ zone: "a\n0,0\n2.5,4\nb\n2.51,0\n6,4" })).toBe("..x... ..x... ..x... ..x...");
});

test("polygons follow the frame's yaw", async () => {
  const turned = { cellMetres: 1, originX: 10, originY: 20, yaw: Math.PI / 2 };
  expect(await picture({ keep: "10,20\n9,22" }, turned)).toBe("...... ...... ...... xx....");
});

test("GeoJSON in degrees is placed by the origin, and refused without one", async () => {
  // At 60° north a degree is 55,800 m eastward and 111,412 m northward.
  const keep = polygon(box(10 + 11 / 55_800, 60 + 1 / 111_412, 10 + 29 / 55_800, 60 + 19 / 111_412));
  const field = { cellMetres: 10, originX: 0, originY: 0, yaw: 0 };
  expect(await picture({ keep }, field, { latitude: 60, longitude: 10 })).toBe("...... ...... .xx... .xx...");
  await expect(picture({ keep }, field)).rejects.toThrow(
    "look like longitudes and latitudes; place the map with --geo-origin",
  );
  await expect(picture({ keep }, field, { latitude: 10, longitude: 60 })).rejects.toThrow(
    "no shape here lies on the map",
  );
});

test("one polygon off the map among others is a warning", async () => {
  expect(await picture({ keep: "here\n0,0\n1,1\nannex\n8,0\n9,1" })).toBe("x..... ...... ...... ......");
  expect(stderr()).toContain('polygon "annex" lies outside the map');
});

test.each([
  [{ keep: "bay\n0,0\n2,0\n0,2\n2,2" }, 'keep:2: polygon "bay" crosses itself after the corner (2, 0)'],
  [{ keep: "1,0\n1,4" }, "keep:1: line 1 has no area; give --margin"],
  [{ keep: "1,1" }, "point 1 has no area"],
  [{ keep: "0,0\n1,1\n\n2,2\n3,3" }, "keep:4: if another polygon starts here"],
  [{ keep: "0,0\n2,0\nl.5, 2\n0,2" }, 'keep:3: "l.5, 2" is not a corner'],
  [{ keep: "0,0\n2,1\nn/a,n/a\n1,1\n0,2" }, 'keep:3: "n/a,n/a" is not a corner'],
  [{ keep: "0,0\n1e300,1" }, "has a corner beyond any map"],
  [{ keep: "units feet\n0,0\n1,1" }, 'keep:1: the units must be metres or cells, not "feet"'],
  [{ keep: "units metres\n0,0\n1,1" }, "these corners are in metres, but the grid has no scale"],
  [{ keep: "# nothing yet" }, "this file holds no polygon"],
  [{ keep: "0,0\n".repeat(10_001) }, "past the limit of 10000"],
  [{ keep: "50,50\n60,60" }, "no shape here lies on the map; its corners were read in cells"],
  [{ keep: "0,0\n6,4" }, "this leaves no cell that a robot may enter"],
  [{ zone: "0.5,0.5\n1.5,1.5" }, "no whole cell of the map lies in this zone"],
  [{ keep: '{"type":"LineString","coordinates":[]}' }, "line 1 has no corners"],
  [{ keep: '{"type":"Polygon","coordinates":[[[0,null]]]}' }, "where a corner [x, y] belongs"],
  [{ keep: '{"type":"Polygon",\n}' }, "keep:2: this is not valid JSON"],
])("bad areas %# are refused with their place and cause", async (texts, message) => {
  await expect(picture(texts)).rejects.toThrow(message);
});
