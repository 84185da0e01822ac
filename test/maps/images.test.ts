import { beforeEach, describe, expect, test } from "vitest";
import { loadMap } from "../../cli/options/map.ts";
import { InputError } from "../../src/errors.ts";
import { toMetres } from "../../src/frame.ts";
import { captureStderr, drawn, files, png, pngChunk, savedForms } from "./support.ts";

const binary = (header: string, samples: number[]) => Buffer.concat([Buffer.from(header), Buffer.from(samples)]);
const shades = "P2\n# a comment\n6 1\n255\n0 49 50 205 206 255\n";
const settings = { resolution: "0.5", origin: "[1, 2, 0]", negate: "0", occupied_thresh: "0.65", free_thresh: "0.196" };
const yaml = (changes = {}) =>
  Object.entries({ image: "floor", ...settings, ...changes })
    .map(([key, value]) => `${key}: ${value}\n`)
    .join("");
const ros = (text: string | Uint8Array, image: string | Uint8Array = shades, cell?: number) =>
  loadMap(files({ "map.yaml": text, floor: image })[0], { cell });
const bare = (image: string | Uint8Array) => loadMap(files({ floor: image })[0]);

let stderr: () => string;
beforeEach(() => {
  stderr = captureStderr();
});

describe("a ROS map", () => {
  test.each(Object.entries(savedForms))("saved %s, and its ASCII image too", async (_, save) => {
    const map = await ros(save(yaml()), save(shades));
    expect([drawn(map), map.frame]).toEqual([["####.."], { cellMetres: 0.5, originX: 1, originY: 2, yaw: 0 }]);
    expect(stderr()).toBe("");
  });

  test.each([
    [{ negate: 1 }, "..####"],
    [{ negate: "True" }, "..####"],
    [{ negate: "false", mode: "scale" }, "####.."],
    [{ mode: "raw" }, ".#####"],
    [{ mode: "raw", free_thresh: 0.5 }, "..####"],
    [{ free_thresh: 0.9, occupied_thresh: 0.1 }, "#####."],
  ])("with %o has the free pixels %s", async (changes, row) => {
    expect(drawn(await ros(yaml(changes)))).toEqual([row]);
  });

  test("whose threshold frees the unknown grey is followed, with a warning", async () => {
    expect(drawn(await ros(yaml({ free_thresh: 0.25 })))).toEqual(["###..."]);
    expect(stderr()).toContain("free_thresh 0.25 makes free floor of 1 pixel of grey 205");
  });

  test("has its origin at the image's lower-left corner, and turns about it", async () => {
    const map = await ros(yaml({ origin: `[1, 2, ${Math.PI / 2}]` }), "P2 1 2 255 255 0");
    expect(drawn(map)).toEqual([".", "#"]);
    expect(map.frame && toMetres(map.frame, map, [0, 0])).toEqual({ x: expect.closeTo(0.25), y: expect.closeTo(2.25) });
  });

  test("that lacks settings, or names its image as on the robot, is read with warnings", async () => {
    expect(drawn(await ros("image: /no/such/robot/floor\nresolution: 5e-2\n"))).toEqual(["####.."]);
    expect(stderr()).toContain("free_thresh is missing, so it is taken as 0.196");
    expect(stderr()).toContain("its image /no/such/robot/floor does not exist, so");
  });

  test.each([
    [yaml({ resolution: 0 }), 'map.yaml:2: resolution must be the metres a pixel, above 0, not "0"'],
    [yaml({ origin: "[1, 2]" }), 'map.yaml:3: origin must be [x, y, yaw], not "[1, 2]"'],
    [yaml({ origin: "[-nan, 2, 0]" }), "map.yaml:3: origin must be"],
    [yaml({ negate: 2 }), "map.yaml:4: negate must be 0, 1, true or false"],
    [yaml({ free_thresh: 25 }), "map.yaml:6: free_thresh must be a number from 0 to 1"],
    [yaml({ mode: "binary" }), "map.yaml:7: mode must be trinary, scale or raw"],
    [yaml({ image: "gone.pgm" }), "gone.pgm does not exist"],
    [yaml({ mode: "scale", free_thresh: 0 }), "it looks like a speed or keep-out mask, not a floor plan"],
    [`${yaml()}negate: 1\n`, "map.yaml:7: this is not valid YAML"],
    ["image: floor\n", "map.yaml: resolution is missing"],
    ["- a list\n", "this is not a ROS map"],
  ])("bad YAML %# is refused with its place and cause", async (text, message) => {
    await expect(ros(text)).rejects.toThrow(message);
  });
});

test.each([
  ["binary PGM", binary("P5\n# c\n2 2\n255\n", [10, 254, 255, 205])],
  ["binary PGM with a CRLF header", binary("P5\r\n2 2\r\n255\r\n", [0, 254, 255, 205])],
  ["binary PGM whose header ends in CR before a pixel of 10", binary("P5 2 2 255\r", [10, 254, 255, 205])],
  ["16-bit PGM", binary("P5 2 2 65535\n", [0, 255, 255, 0, 255, 255, 205, 205])],
  ["PGM whose white is 1", "P2 2 2 1 0 1 1 0"],
  ["PPM, by the mean of its channels", binary("P6 2 2 255\n", [255, 255, 105, 255, 255, 106, 255, 255, 255, 0, 0, 0])],
  ["grey PNG", png({ width: 2, height: 2 }, [0, 0, 254, 0, 255, 205])],
  [
    "PNG with bytes after its end",
    Buffer.concat([png({ width: 2, height: 2 }, [0, 0, 254, 0, 255, 205]), Buffer.from("\n")]),
  ],
  ["1-bit PNG", png({ width: 2, height: 2, depth: 1 }, [0, 0x40, 0, 0x80])],
  ["interlaced PNG", png({ width: 2, height: 2, interlace: 1 }, [0, 0, 0, 254, 0, 255, 205])],
  [
    "palette PNG",
    png(
      { width: 2, height: 2, colourType: 3 },
      [0, 1, 0, 0, 0, 1],
      pngChunk("PLTE", Buffer.from([255, 255, 255, 0, 0, 0])),
    ),
  ],
  [
    "PNG with alpha, which neither brightens grey nor passes for floor",
    png({ width: 2, height: 2, colourType: 4 }, [0, 255, 254, 255, 255, 0, 255, 255, 205, 255]),
  ],
])("a bare %s", async (_, image) => {
  const map = await bare(image);
  expect([drawn(map), map.frame]).toEqual([["#.", ".#"], undefined]);
});

const smallPng = png({ width: 1, height: 1 }, [0, 255]);
const corrupted = Buffer.from(smallPng).fill(1, 29, 30);
test.each([
  ["a short PGM", binary("P5 2 2 255\n", [255]), "it holds 1 pixel, but the header says 2×2"],
  ["a short ASCII PGM", "P2 2 2 255 1 2 3", "it holds 3 pixels"],
  ["a long ASCII PGM", "P2 1 1 255\n1\n2", "floor:3: there are more pixels than the header's 1×1"],
  ["a slip in a PGM", "P2 2 1 255\n1 -2", 'floor:2: "-" is not part of a whole number'],
  ["a pixel past white", binary("P5 1 1 15\n", [16]), "a pixel has level 16, but the header says that white is 15"],
  ["half a header", "P5 2", "the header ends before"],
  ["an empty PGM", "P5 0 2 255\n", "this image is empty"],
  ["a huge PGM", "P5 10001 10000 255\n", "past the limit of 100 megapixels"],
  ["a huge PNG", png({ width: 60000, height: 60000 }, [0]), "past the limit of 100 megapixels"],
  ["a wide image", png({ width: 5000, height: 1 }, [0]), "past the limit of 4096 cells a side"],
  ["a PNG bomb", png({ width: 2, height: 2 }, new Uint8Array(1e6)), "it unpacks to more than its 2×2 pixels"],
  ["an interlaced PNG bomb", png({ width: 2, height: 2, interlace: 1 }, new Uint8Array(1e6)), "it unpacks to more"],
  [
    "a PNG with a second header",
    png({ width: 1, height: 1 }, [0, 255], smallPng.subarray(8, 33)),
    "it has two headers",
  ],
  ["a PNG that lacks rows", png({ width: 1, height: 2 }, [0, 255]), "it holds fewer than its 1×2 pixels"],
  ["a cut PNG", smallPng.subarray(0, -14), "it is cut short"],
  ["a PNG with a wrong checksum", corrupted, "this PNG image is damaged"],
  ["a JPEG", Buffer.from([0xff, 0xd8, 0xff, 0xe0]), "this is a JPEG image; save it as PNG or PGM"],
  ["a black image", "P2 1 1 255 0", "this map has no free pixel"],
])("%s is refused", async (_, image, message) => {
  const error = await bare(image).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
});

test("a cell size that gives too many cells, none, or no free one is refused", async () => {
  await expect(ros(yaml(), "P5 9000 10 255\n")).rejects.toThrow(
    "9000×10 cells, past the limit of 4096 a side; give --cell 1.099 or more",
  );
  await expect(ros(yaml(), shades, 0.0001)).rejects.toThrow("past the limit of 4096 a side");
  await expect(ros(yaml(), shades, 50)).rejects.toThrow("not one cell fits on this map of 3.00 × 0.50 m");
  await expect(ros(yaml(), "P2 2 2 1 1 1 1 0", 1)).rejects.toThrow("no cell of 1 m is free all over");
});
