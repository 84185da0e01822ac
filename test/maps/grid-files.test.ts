import { dirname } from "node:path";
import { right } from "fp-ts/lib/Either.js";
import { describe, expect, test } from "vitest";
import { loadMap } from "../../files/load-map.ts";
import { settle } from "../../files/loading.ts";
import { readBytes } from "../../files/read-input.ts";
import { InputError } from "../../src/errors.ts";
import { formatMovingAiMap } from "../../src/formats/moving-ai.ts";
import { mapOf } from "../harness/pictures.ts";
import { drawn, files, savedForms } from "./support.ts";

const header = (height: number | string, width: number) => `type octile\nheight ${height}\nwidth ${width}\nmap\n`;
const workspace = "0.5,0.0,2.0\n1.0,0.5,0.0\n";
const read = (name: string, content: string | Uint8Array) => loadMap(files({ [name]: content })[0]);

describe.each(Object.entries(savedForms))("a file saved %s", (_, save) => {
  test("reads as a Moving AI map", async () => {
    expect(drawn(await read("a.map", save(`${header(2, 4)}.GS@\nOTW.\n`)))).toEqual(["...#", "###."]);
  });

  test("reads as a workspace, whose robot 1 is robot 0", async () => {
    const map = await read("ws_obs_robs.txt", save(workspace));
    expect(drawn(map)).toEqual([".#.", "..#"]);
    expect(map.starts).toEqual([
      { x: 0, y: 1, heading: "E" },
      { x: 2, y: 0, heading: "E" },
    ]);
  });
});

test.each([
  ["semicolons and decimal commas", "0,5;0;2\n1;0,5;0\n"],
  ["quotes", '"0,5","0","2"\n"1","0,5","0"\n'],
  ["tabs", workspace.replaceAll(",", "\t")],
  ["spaces", workspace.replaceAll(",", "  ")],
  ["a title, trailing commas and an empty row", "Hall 2\n0.5,0,2,\n,,,\n1,0.5,0,\n"],
])("a workspace may have %s", async (_, text) => {
  expect(drawn(await read("hall.csv", text))).toEqual([".#.", "..#"]);
});

test("a Moving AI map is known by its content, with a title and its header in any case and order", async () => {
  expect(drawn(await read("hall.txt", "Hall\nTYPE OCTILE\nWidth 2\nHeight 1\nMap\n.@\n"))).toEqual([".#"]);
});

test("a written map reads back, with what was off limits as obstacles", async () => {
  const text = formatMovingAiMap({ ...mapOf(".#.. ...."), keepOut: [[1, 1, 2]] });
  expect(text).toBe(`${header(2, 4)}.@..\n.@@.\n`);
  expect(drawn(await read("a.map", text))).toEqual([".#..", ".##."]);
});

test("--cell gives a grid map its scale and leaves its cells alone", async () => {
  const map = await loadMap(files({ "a.map": `${header(1, 2)}.@\n` })[0], { cell: 0.61 });
  expect([drawn(map), map.frame]).toEqual([[".#"], { cellMetres: 0.61, originX: 0, originY: 0, yaw: 0 }]);
});

test.each([
  ["a.map", `${header(2, 3)}...\n..\n`, "a.map:6: this row has 2 cells, but the header says width 3"],
  ["a.map", `${header(2, 3)}...\n`, "a.map: this map has 1 row, but the header says height 2"],
  ["a.map", `${header(1, 3)}...\n...\n`, "a.map:6: this is row 2, but the header says height 1"],
  ["a.map", `${header(1, 3)}.é.\n`, 'a.map:5: "é" at x = 1 is no terrain'],
  ["a.map", header(0, 3), "a.map: this map is empty (3×0 cells)"],
  ["a.map", header("two", 3), 'a.map:2: height must be a whole number, not "two"'],
  ["a.map", header(4097, 9e8), "900000000×4097 cells, past the limit of 4096 a side"],
  ["a.map", "type octile\nheight 1\nmap\n.\n", "a.map:3: the header gives no width"],
  ["a.map", "...\n...\n", "a.map: the header is missing"],
  ["a.map", `${header(1, 2)}@@\n`, "a.map: this map has no free cell"],
  ["a.map", "\n", "a.map: this file is empty"],
  ["w.txt", "0.5,0.5\n0.5\n", "w.txt:2: this row has 1 cell, but the first has 2"],
  ["w.txt", "0.5,0.7\n", 'w.txt:1: "0.7" at x = 1 is not 0 (obstacle)'],
  ["w.txt", "#DIV/0!,0.5\n0.5,0.5\n", 'w.txt:1: "#DIV/0!" at x = 0'],
  ["w.txt", "1,0\n0,1\n", "w.txt:2: robot 1 starts both at (0, 0) and (1, 1)"],
  ["w.txt", "1,3\n", "w.txt: robot 2 has no start"],
  ["w.txt", "1,4097\n", "past the limit of 4096 robots"],
  ["w.txt", "0.5\n".repeat(4097), "w.txt:4097: this map has 1×4097 cells, past the limit"],
  ["w.txt", `${"0.5,".repeat(4097)}\n`, "w.txt:1: this map has 4097×1 cells, past the limit"],
  ["a.scen", "version 1\n", "this is a scenario, not a map"],
  ["a.jsonl", '{"seq":1,"type":"mission-started"}\n', "this is a mission's log, not a map"],
  ["a.xlsx", "PK\x03\x04\0\0", "this is a spreadsheet"],
  ["a.txt", "Dear all,\n", "this is not a Moving AI map, a ROS map"],
])("bad map %#, %s, is refused with its place and cause", async (name, text, message) => {
  const error = await read(name, text).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
});

test("a missing file, a folder and an oversized file are named", async () => {
  const [path] = files({ big: Buffer.alloc(2 * 1024 * 1024, "a") });
  await expect(loadMap(`${path}.map`)).rejects.toThrow("big.map: there is no such file");
  await expect(loadMap(dirname(path))).rejects.toThrow("this is a folder");
  await expect(settle(readBytes(path, () => right(1024 * 1024)))).rejects.toThrow(
    "big: this file is past the limit of 1 MiB",
  );
  expect((await settle(readBytes(path, () => right(2 * 1024 * 1024)))).length).toBe(2 * 1024 * 1024);
});
