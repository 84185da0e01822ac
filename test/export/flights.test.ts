import fc from "fast-check";
import { expect, test } from "vitest";
import { type ExportOptions, exportLog, finalState, trajectoryOf } from "../../replay/index.ts";
import { toCells } from "../../src/frame.ts";
import type { Batch } from "../../src/log/events.ts";
import { fromDegrees } from "../../src/maps/geodesy.ts";
import { onDemand } from "../../src/planners/on-demand/planners.ts";
import { missionFeatures, missions, logOf as simulated } from "../../src/testing/index.ts";
import { CellState } from "../../src/view.ts";
import { mapOf } from "../harness/pictures.ts";
import { collect, joins, logOf, lost, plan, textOf, turningLog, view } from "./support.ts";

const geoOrigin = { latitude: 45, longitude: 7 };
const frame = { cellMetres: 10, originX: 0, originY: 0, yaw: 0, geoOrigin };

async function exported(log: Batch[], format: "plan" | "waypoints", options: ExportOptions = {}) {
  const warnings: string[] = [];
  const files = await exportLog(log, format, { ...options, onWarning: (text) => warnings.push(text) });
  const texts = await Promise.all(files.map(({ chunks }) => textOf(chunks)));
  return { names: files.map(({ name }) => name), texts, warnings };
}

/** Each file's waypoints as cells, read back as Mission Planner reads them. */
async function cornersIn(log: Batch[]) {
  const { settings } = await finalState(log);
  return (await exported(log, "waypoints")).texts.map((text) =>
    text
      .split("\n")
      .slice(3, -2)
      .map((line) => {
        const [latitude, longitude] = line.split("\t").slice(8).map(Number);
        const { x, y } = toCells(settings.frame, settings, fromDegrees(geoOrigin, { latitude, longitude }));
        return [x, y].map((cells) => Math.round(cells * 100) / 100 + 0);
      }),
  );
}

const seenFree = (rows: string) =>
  rows.split(" ").flatMap((row, y) => [...row.matchAll(/\./g)].map(({ index: x }) => [x, y] as const));

/** Robot 0 flies `moves` from the top left corner to `end`, over ground that is free where `rows` has a dot. */
function flown(rows: string, moves: string, [x, y]: number[], ...more: Parameters<typeof logOf>[1][]) {
  return logOf(
    { robots: 1, frame },
    [...joins(1, 0, 0, 0), plan(1, moves.length, { 0: moves })],
    [{ ...view(2, 0, moves.length, x, y), free: seenFree(rows) }],
    ...more,
  );
}

test("a waypoints file has home, a take-off, corners and a return, in twelve fields", async () => {
  const { texts, names } = await exported(flown("....", "EHE", [2, 0]), "waypoints");
  // At 45° a degree is 78,846.8 m of longitude and 111,131.8 m of latitude.
  const [start, end] = ["45.00022496\t7.00006341", "45.00022496\t7.00031707"];
  expect([names, texts[0].split("\n")]).toEqual([
    ["mission.waypoints"],
    [
      "QGC WPL 110",
      `0\t1\t0\t16\t0\t0\t0\t0\t${start}\t0\t1`,
      `1\t0\t3\t22\t0\t0\t0\t0\t${start}\t20\t1`,
      `2\t0\t3\t16\t0\t0\t0\t0\t${start}\t20\t1`,
      `3\t0\t3\t16\t0\t0\t0\t0\t${end}\t20\t1`,
      `4\t0\t3\t16\t0\t0\t0\t0\t${start}\t20\t1`,
      "5\t0\t3\t20\t0\t0\t0\t0\t0.00000000\t0.00000000\t0\t1",
      "",
    ],
  ]);
});

test("a plan has every key that QGroundControl's loader requires", async () => {
  const { texts } = await exported(flown("....", "EE", [2, 0]), "plan", { altitudeMetres: 12.5 });
  const item = (doJumpId: number, command: number, longitude: number) => {
    const params = [0, 0, 0, null, 45.00022496, longitude, 12.5];
    return { type: "SimpleItem", doJumpId, command, frame: 3, params, autoContinue: true };
  };
  const items = [item(1, 22, 7.00006341), item(2, 16, 7.00006341), item(3, 16, 7.00031707), item(4, 16, 7.00006341)];
  expect(JSON.parse(texts[0])).toEqual({
    fileType: "Plan",
    version: 1,
    groundStation: "Covey",
    mission: {
      version: 2,
      firmwareType: 3,
      vehicleType: 2,
      plannedHomePosition: [45.00022496, 7.00006341, 0],
      items: [...items, { ...item(5, 20, 0), frame: 2, params: [0, 0, 0, 0, 0, 0, 0] }],
    },
    geoFence: { version: 2, circles: [], polygons: [] },
    rallyPoints: { version: 2, points: [] },
  });
});

test("the way back is straight over open ground, and goes round what is not", async () => {
  const corners = async (rows: string) => (await cornersIn(flown(rows, "EEESS", [3, 2])))[0].join(" ");
  expect(await corners(".... .... ....")).toBe("0,0 3,0 3,2 0,0");
  expect(await corners(".... .#.. #...")).toMatch(/^0,0 3,0 3,2 [23],0 0,0$/);
});

test("a track goes round ground that was closed later, or is refused", async () => {
  const closed = (...cells: [number, number, number][]) => [{ type: "keep-out-added" as const, horizon: 2, cells }];
  const [corners] = await cornersIn(flown(".... ....", "EEE", [3, 0], closed([1, 0, 2])));
  expect(corners.join(" ")).toBe("0,0 0,1 3,1 3,0 3,1 0,1 0,0");
  await expect(exported(flown("....", "EEE", [3, 0], closed([1, 0, 2])), "plan")).rejects.toThrow(
    "robot 0 cannot fly its track: no ground that is known to be free leads from (0, 0) to (3, 0)",
  );
});

test("a vehicle that was lost, and came back elsewhere, flies there over free ground", async () => {
  const log = flown("..#. ....", "S", [0, 1], [plan(2, 1, { 0: "E" })], [lost(3, 0), ...joins(3, 0, 3, 0)]);
  expect((await cornersIn(log))[0].join(" ")).toMatch(/^0,0 0,1 3,1 3,0 3,1 /);
});

test("each vehicle has its own height, the shortest flight the lowest, and the pilot is told", async () => {
  const map = mapOf("0....#1.#2");
  const log = simulated({ map: { ...map, frame }, starts: map.starts, planner: onDemand });
  const { names, texts, warnings } = await exported(log, "plan", { name: "north.field.plan", altitudeStepMetres: 60 });
  expect(names).toEqual(["north.field-0.plan", "north.field-1.plan", "north.field-2.plan"]);
  expect(texts.map((text) => JSON.parse(text).mission.items[0].params[6])).toEqual([140, 80, 20]);
  expect(warnings).toEqual([
    expect.stringMatching(/no coordinator to keep them apart, so each has its own height, from 20 to 140 m/),
    expect.stringMatching(/^robot 0: higher than 120 m/),
  ]);
  expect((await exported(log, "plan", { robot: 1, altitudeStepMetres: 60 })).texts).toEqual([texts[1]]);
});

test("a flight that an autopilot may not hold, and a mission that is not complete, are named", async () => {
  expect((await exported(flown("..", "EW".repeat(249), [0, 0]), "plan")).warnings).toEqual([
    "the mission is unfinished, so the flights hold only what it did",
    expect.stringMatching(/^robot 0: over 500 mission items/),
  ]);
});

test.each([
  [turningLog({ frame }), {}, "ground robots, which no heights can keep apart"],
  [flown(".", "H", [0, 0]), { robot: 3 }, "robot 3 never joined"],
  [flown(".", "H", [0, 0]), { altitudeStepMetres: 0 }, "must each be from 0.01"],
  [flown(".", "H", [0, 0]), { geoOrigin: { latitude: 7, longitude: 45 } }, "its origin at 45,7, not 7,45"],
  [logOf({}, joins(1, 0, 0, 0)), { cellMetres: 1 }, "no place on Earth; give --geo-origin"],
])("what cannot be flown is refused: %#", async (log, options, cause) => {
  await expect(exported(log, "plan", options)).rejects.toThrow(cause);
});

test("in any mission and frame, flights pass over every cell of the tracks and never near a closed one", async () => {
  const turned = { ...frame, originX: -31, originY: 12, yaw: 0.7 };
  const scenarios = missions({ models: ["quadcopter"], features: missionFeatures, side: 8, robots: 3 });
  const property = fc.asyncProperty(scenarios, async (scenario) => {
    const log = simulated({ ...scenario, map: { ...scenario.map, frame: turned } });
    const [{ view: known }, steps] = [await finalState(log), await collect(trajectoryOf(log))];
    for (const [robot, corners] of (await cornersIn(log)).entries()) {
      const passed = new Set<string>();
      for (const [at, [x, y]] of corners.entries()) {
        const [fromX, fromY] = corners[Math.max(0, at - 1)];
        for (let part = 0; part <= 64; part++) {
          const [atX, atY] = [fromX + ((x - fromX) * part) / 64, fromY + ((y - fromY) * part) / 64];
          for (const round of [Math.floor, Math.ceil])
            passed.add(`${round(atX)},${Math.floor(atY)}`).add(`${round(atX)},${Math.ceil(atY)}`);
        }
      }
      const isClosed = (cell: string) => known.stateAt(...cell.split(",").map(Number)) < CellState.goal;
      expect([...passed].filter(isClosed)).toEqual([]);
      expect(steps.filter(({ poses }) => !passed.has(`${poses[robot].x},${poses[robot].y}`))).toEqual([]);
      expect(corners.at(-1)).toEqual([scenario.starts[robot].x, scenario.starts[robot].y]);
    }
  });
  await fc.assert(property, { seed: 0, numRuns: 40 });
});
