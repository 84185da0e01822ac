import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { mapPreview } from "../../cli/terminal/map-preview.ts";
import { loadMap } from "../../files/load-map.ts";
import { findComponents } from "../../src/maps/components.ts";
import { generateMap } from "../../src/maps/generate.ts";
import type { GridMap } from "../../src/maps/grid-map.ts";
import { surveyMap } from "../../src/maps/survey.ts";
import { covey, projectRoot, scratchFolder } from "../harness/cli.ts";
import { mapOf } from "../harness/pictures.ts";
import { drawn, files, png } from "./support.ts";

const preview = (map: GridMap, columns: number) =>
  mapPreview(map, surveyMap(map).terrain, map.starts ?? [], columns).split("\n");

test("a preview marks obstacles, starts, what is off limits and what is apart", () => {
  expect(preview({ ...mapOf("0.#. ..#."), keepOut: [[0, 1, 1]] }, 80)).toEqual([
    "┌────────┐",
    "│o   ██··│",
    "│xx  ██··│",
    "└────────┘",
    " █ obstacle   o start   x off limits   · apart from the largest component",
  ]);
});

test("a preview shrinks to the terminal, and a thin wall still shows", () => {
  const map = mapOf(`${".".repeat(40)} ${`${".".repeat(20)}#${".".repeat(19)} `.repeat(7)}`);
  expect(preview(map, 12)[1]).toBe("│     ░    │");
  expect(preview(map, 42)[1]).toBe(`│${" ".repeat(20)}▄${" ".repeat(19)}│`);
});

test("every file in maps/ has a line in its README, and every grid there is connected", async () => {
  const folder = join(projectRoot, "maps");
  const readme = readFileSync(join(folder, "README.md"), "utf8");
  for (const name of readdirSync(folder).filter((entry) => /\./.test(entry) && entry !== "README.md")) {
    expect(readme).toContain(`\`${name}\``);
    if (name.endsWith(".map")) expect(findComponents(await loadMap(join(folder, name))).sizes).toHaveLength(1);
  }
});

test("covey map measures a ROS map with its areas and starts, and draws it", async () => {
  const out = join(scratchFolder(), "lab.png");
  const areas = "--zone maps/lab-zone.txt --keep-out maps/lab-keep-out.txt --starts maps/lab-starts.csv".split(" ");
  const { status, stdout } = await covey("map", "maps/lab.yaml", "--cell", "0.5", ...areas, "--out", out, "--json");
  expect([status, JSON.parse(stdout)]).toEqual([
    0,
    {
      ...{ width: 28, height: 20, free: 221, components: 1, largestComponent: 221, offLimits: 62, starts: 3 },
      frame: { cellMetres: 0.5, originX: -2, originY: -1, yaw: 0 },
      ...{ floorSquareMetres: 79.5, lostSquareMetres: 8.75, cutOffSquareMetres: 0 },
    },
  ]);
  const { width, height } = PNG.sync.read(readFileSync(out));
  expect(width / height).toBe(28 / 20);
});

test("covey map writes a generated map, and replaces a file only with --force", async () => {
  const [out] = files({ "maze.map": "mine" });
  const command = ["map", "--generate", "maze", "--size", "20x11", "--seed", "7", "--out", out];
  expect(await covey(...command)).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining("this file exists"),
  });
  expect(readFileSync(out, "utf8")).toBe("mine");
  expect((await covey(...command, "--force")).stdout).toMatch(/size +20×11 cells/);
  expect(drawn(await loadMap(out))).toEqual(drawn(generateMap({ kind: "maze", width: 20, height: 11, seed: 7 })));
});

test("covey map never draws its preview over the map's own image", async () => {
  const image = png({ width: 1, height: 1 }, [0, 255]);
  const [yaml, out] = files({ "a.yaml": "image: a.png\nresolution: 1\n", "a.png": image });
  const { status, stderr } = await covey("map", yaml, "--out", out, "--force");
  expect([status, readFileSync(out)]).toEqual([2, image]);
  expect(stderr).toContain("this command reads that file");
});
