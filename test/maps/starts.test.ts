import { beforeEach, expect, test } from "vitest";
import { chooseStarts } from "../../cli/options/map.ts";
import type { Pose } from "../../src/grid.ts";
import { deployRobots } from "../../src/maps/deploy.ts";
import { generateMap } from "../../src/maps/generate.ts";
import { mapOf } from "../harness/pictures.ts";
import { captureStderr, files, geoOrigin, lonLat, savedForms } from "./support.ts";

const withStarts = mapOf(`
  .1.#.
  0.##.
  ###..`);
const map = { ...withStarts, starts: undefined, keepOut: [[4, 2, 1] as const] };
const short = (poses: Pose[]) => poses.map(({ x, y, heading }) => `${x},${y}${heading}`).join(" ");
const listed = async (text: string | Uint8Array, robots?: number, name = "starts.csv") =>
  short(await chooseStarts(map, { starts: files({ [name]: text })[0], robots, seed: 0 }));
const scenarioRow = (x: number, y: number, width = 5) => `0\tmy hall.map\t${width}\t3\t${x}\t${y}\t0\t0\t1.5\n`;

let stderr: () => string;
beforeEach(() => {
  stderr = captureStderr();
});

test.each(Object.entries(savedForms))("starts saved %s", async (_, save) => {
  expect(await listed(save("x,y,heading\n2,0,N\n4,1\n"))).toBe("2,0N 4,1E");
  expect(await listed(save(`version 1\n${scenarioRow(2, 0)}${scenarioRow(4, 1)}`), 2, "a.scen")).toBe("2,0E 4,1E");
});

test.each([
  ["no header", "2,0,N\n4,1,E"],
  ["a title, semicolons and words", "Run 3\nX;Y;Heading\n2;0;north\n;;\n4;1;\n"],
  ["columns in another order, and more", 'robot,note,y,x,heading\n1,"a, b",0,2,n\n2,,1,4,e\n'],
  ["a semicolon in a name", "name,x,y,heading\nR1; spare,2,0,N\nR2,4,1"],
  ["a row with another separator", "2,0,N\n4 1"],
  ["other positions beside x and y", "row,x,y,heading,x_m,y_m,lat,lon\n1,2,0,N,1,1,60,10\n2,4,1,E,2,2,60,10"],
  ["spaces and comments", "# fleet\n2 0 N\n4  1\n"],
  ["brackets and decimals", "(2.0, 0.0, N)\n(4, 1)\n"],
])("starts with %s", async (_, text) => {
  expect(await listed(text)).toBe("2,0N 4,1E");
});

test("starts may be in metres, if the header says so", async () => {
  const frame = { cellMetres: 0.5, originX: -1, originY: 0, yaw: 0 };
  const [starts] = files({ "starts.csv": "x (m),y (m)\n0.1,1.4\n" });
  expect(short(await chooseStarts({ ...map, frame }, { starts }))).toBe("2,0E");
});

test("starts in both cells and degrees must agree", async () => {
  const frame = { cellMetres: 10, originX: 0, originY: 0, yaw: 0, geoOrigin };
  const [right, wrong] = files({ a: `x,y,lon,lat\n2,0,${lonLat([25, 25])}`, b: `x,y,lon,lat\n2,0,${lonLat([5, 25])}` });
  expect(short(await chooseStarts({ ...map, frame }, { starts: right }))).toBe("2,0E");
  await expect(chooseStarts({ ...map, frame }, { starts: wrong })).rejects.toThrow("b:2: x and y are not the place");
});

test("--robots takes the first starts, and only those need be valid", async () => {
  expect(await listed("0,0\n1,0\n0,0\nrubbish", 2)).toBe("0,0E 1,0E");
});

test.each([
  ["x,y\n0,0\n0,2\n", "starts.csv:3: (0, 2) is an obstacle; the nearest free cell is (0, 1)"],
  ["0,2\n0,1\n", "starts.csv:1: (0, 2) is an obstacle; the nearest free cell is (1, 1)"],
  ["5,0\n", "starts.csv:1: (5, 0) is outside the map, whose cells run from (0, 0) to (4, 2)"],
  ["0,-1\n", "(0, -1) is outside the map"],
  ["4,2\n", "(4, 2) is off limits (in a keep-out area or outside the zone); the nearest free cell is (4, 1)"],
  ["0,0\n\n0,0,N\n", "starts.csv:3: (0, 0) is used twice: it is already the start of robot 0 on line 1"],
  ["0.5,1\n", 'starts.csv:1: x must be a whole number of cells, not "0.5"'],
  ["1\n", "starts.csv:1: this row gives no y"],
  ["0,0,90\n", 'the heading must be E, N, W or S, not "90"'],
  ["0,1,0,E\n", "this row has 4 fields"],
  ["id,x,y\n1,0,0\n0,1,0\n", "starts.csv:3: robot 0 is out of order"],
  ["name,x,y\nR1,,\nR2,0,0\n", "starts.csv:2: this row gives no x"],
  ["lat,lon\n60,10\n", "starts.csv:2: this position is in degrees, but the grid has no scale"],
  ["x,y\n", "this file lists no start"],
  ["0,0\n".repeat(4097), "starts.csv:4097: this start is past the limit of 4096 robots"],
  [
    `version 1\n${scenarioRow(0, 0, 32)}`,
    "starts.csv:2: this scenario is for a map of 32×3 cells, but the map has 5×3",
  ],
  ["version 1\n0\ta.map\t5\t3\n", "this row has 4 of a scenario's 9 fields"],
])("bad starts %# are refused with their place and cause", async (text, message) => {
  await expect(listed(text)).rejects.toThrow(message);
});

test.each(["NaN,0", "#N/A,#N/A", "#DIV/0!,0", "about 1,0", "l,0", "inf 0"])(
  "a first row of %s is an error, not a title that would shift every robot",
  async (row) => {
    await expect(listed(`${row}\n0,0\n`)).rejects.toThrow("starts.csv:1: x must be a whole number");
  },
);

test("too many robots for the file, the map's starts, its cells or the limit", async () => {
  await expect(listed("0,0\n", 2)).rejects.toThrow("starts.csv: this file lists 1 start, too few for 2 robots");
  await expect(chooseStarts(withStarts, { robots: 3, seed: 0 })).rejects.toThrow("the map has 2 starts, too few for 3");
  await expect(chooseStarts(map, { robots: 9, seed: 0 })).rejects.toThrow("9 robots do not fit on the map's 8 free");
  await expect(chooseStarts(map, { robots: 4097, seed: 0 })).rejects.toThrow("past the limit of 4096");
});

test("robots start where the map puts them, unless a deployment is asked for or that is off limits", async () => {
  expect(short(await chooseStarts(withStarts, { seed: 0 }))).toBe("0,1E 1,0E");
  expect(short(await chooseStarts(withStarts, { seed: 0, robots: 1 }))).toBe("0,1E");
  expect(await chooseStarts(withStarts, { seed: 3, robots: 4, deploy: "depot" })).toEqual(
    deployRobots(withStarts, 4, 3, "depot"),
  );
  await expect(chooseStarts({ ...withStarts, keepOut: [[0, 1, 1]] }, { seed: 0 })).rejects.toThrow(
    "(0, 1) is off limits",
  );
});

test("with no fleet given, one that suits the map is deployed and announced", async () => {
  expect(await chooseStarts(map, { seed: 0 })).toHaveLength(1);
  expect(await chooseStarts(generateMap({ kind: "open", width: 30, height: 30, seed: 0 }), { seed: 0 })).toHaveLength(
    8,
  );
  expect(stderr()).toContain("Deploying 8 robots; --robots N");
});
