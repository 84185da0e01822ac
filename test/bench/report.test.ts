import { describe, expect, test } from "vitest";
import { compareRows } from "../../bench/experiments/comparisons.ts";
import { paperMaps } from "../../bench/experiments/paper.ts";
import { condense, spreadOf } from "../../bench/experiments/statistics.ts";
import type { Row } from "../../bench/experiments/summary.ts";
import { activeRobotsChart } from "../../bench/reports/active-robots-chart.ts";
import { coverageChart } from "../../bench/reports/coverage-chart.ts";
import { coverageCsv, jsonReport, rowsCsv, runsCsv } from "../../bench/reports/data-report.ts";
import { missionTimeChart } from "../../bench/reports/mission-time-chart.ts";
import { markdownReport, terminalReport } from "../../bench/reports/text-report.ts";
import { rowOf, settingsOn } from "./fixtures.ts";

const [paris128, paris512] = settingsOn(["Paris_1_256"], [128, 512]);

test("the deviation is the sample's, and one run has none", () => {
  expect(spreadOf([1, 3, 5])).toEqual({ mean: 3, deviation: 2 });
  expect(spreadOf([7])).toEqual({ mean: 7, deviation: null });
  expect(condense([1, 3, 5, 7, 9], 2)).toEqual([2, 7]);
});

describe("comparisons", () => {
  const rows = [
    rowOf(paris128, "ondemand", { steps: 962.6 * 2, participants: 81.3 * 2, planningSeconds: 2.704, moves: 50 }),
    rowOf(paris512, "ondemand", { steps: 455.7 * 8, participants: 335.6 / 8, planningSeconds: 35.76, moves: 10 }),
    rowOf(paris128, "rolling", { steps: 815.2 / 2, planningSeconds: 3.4, moves: 100 }),
    rowOf(paris512, "replan-all", { steps: 301.1, planningSeconds: 33.388, longestHorizonMs: 70 }),
  ];
  const find = (rows: Row[], planner: string, measure: string) =>
    compareRows(rows).find((comparison) => comparison.planner === planner && comparison.measure === measure);

  test.each([
    ["ondemand", "stepsToPaperOnDemand", 4, 8, 512],
    ["ondemand", "participantsToPaper", 0.5, 0.125, 512],
    ["ondemand", "planningSpeedUp", 50, 25, 512],
    ["replan-all", "planningSpeedUp", 100, 100, 512],
    ["replan-all", "stepsToPaperBaseline", 1, 1, 512],
    ["replan-all", "longestHorizonMs", 70, 70, 512],
    ["rolling", "stepsToPaperBaseline", 0.5, 0.5, 128],
    ["rolling", "missionSpeedUp", 3, 3, 128],
    ["rolling", "movesToOnDemand", 2, 2, 128],
    ["rolling", "stepsToFloor", 4.076, 4.076, 128],
    ["rolling", "planningMsPerStep", 8.34, 8.34, 128],
  ])("%s, %s", (planner, measure, mean, worst, robots) => {
    expect(find(rows, planner, measure)).toMatchObject({
      geometricMean: expect.closeTo(mean),
      worst: { value: expect.closeTo(worst), setting: { robots } },
    });
  });

  test("a row with a failed run has no mean and counts in no ratio", () => {
    const mixed = [rowOf(paris128, "ondemand", {}, {}), rowOf(paris512, "ondemand", { steps: 1 }, "a collision")];
    expect(find(mixed, "ondemand", "stepsToFloor")).toMatchObject({ rows: 1, geometricMean: 1 });
    expect(jsonReport(mixed)).toMatchObject({ status: "failed", failed: 1 });
    const text = terminalReport(mixed, ["--zone", "it's here.csv"]);
    expect(text).toMatch(/Paris_1_256 +512 +FAILED +456 ± 50/);
    expect(text).toContain("a collision\n  covey run Paris_1_256.map --zone 'it'\\''s here.csv' --robots 512");
    expect(text).toContain("--planner ondemand --seed 1\n");
    expect(text).toContain("3 of 4 missions");
  });
});

describe("tables", () => {
  const longestLine = (rows: Row[]) =>
    Math.max(
      ...terminalReport(rows, [])
        .split("\n")
        .map(({ length }) => length),
    );
  const cross = (maps: string[], planners: string[]) =>
    settingsOn(maps, [128, 256, 512]).flatMap((setting) =>
      planners.map((planner) => rowOf(setting, planner, { steps: 900 }, { steps: 1300, planningSeconds: 5 })),
    );

  test("the paper's whole table fits 100 columns with the planners side by side", () => {
    const rows = cross(
      paperMaps.map(({ name }) => name),
      ["ondemand", "replan-all", "rolling"],
    );
    expect(longestLine(rows)).toBeLessThanOrEqual(100);
    expect(terminalReport(rows, [])).not.toContain("continued");
    expect(markdownReport(rows)).toContain(
      "| brc202d | 128 | 100 | 1100 ± 283 | 1445 ± 232 | 1100 ± 283 | 916 ± 116 |",
    );
  });

  test("long names and many planners fit too, and no planner is dropped", () => {
    const rows = cross(
      ["m".repeat(200)],
      Array.from("abcdefg", (letter) => letter.repeat(60)),
    );
    expect(longestLine(rows)).toBeLessThanOrEqual(100);
    expect(terminalReport(rows, [])).toMatch(/Steps, continued\n.*ggg…ggg/);
  });

  test("a mission without a step gives no NaN", () => {
    const rows = [
      rowOf(settingsOn(["full"], [1])[0], "ondemand", { steps: 0, moves: 0, horizons: 0, planningSeconds: 0 }),
    ];
    rows[0].runs[0].activeRobots.length = 0;
    for (const render of [markdownReport, rowsCsv, missionTimeChart, activeRobotsChart, coverageChart]) {
      expect(render(rows)).not.toMatch(/NaN|Infinity|undefined|∞/);
    }
  });

  test("rows.csv has each planner's own counterpart from the paper", () => {
    const lines = rowsCsv(["ondemand", "replan-all", "rolling"].map((name) => rowOf(paris512, name, {}))).split("\n");
    const [header, ...records] = lines.slice(0, -1).map((line) => line.split(","));
    expect(records.map((fields) => fields[header.indexOf("paperPlanningSeconds")])).toEqual(["894", "3338.8", ""]);
    expect(records.map(({ length }) => length)).toEqual(Array(3).fill(header.length));
  });
});

describe("charts", () => {
  test("a bar's parts are to scale", () => {
    const chart = missionTimeChart([
      rowOf(settingsOn(["yard"], [8])[0], "mine", { steps: 80, moves: 50, planningSeconds: 20 }),
    ]);
    const parts = Array.from(chart.matchAll(/width="([\d.]+)"[^>]*><title>mine, (\w+)/g), ([, width, part]) => [
      part,
      width,
    ]);
    expect(parts).toEqual([
      ["planning", "54"],
      ["halting", "81"],
      ["moving", "135"],
    ]);
  });

  const yard = (choices = {}) =>
    rowOf(
      settingsOn(["yard"], [8], choices)[0],
      "mine",
      ...[60, 80, 100].map((steps) => ({ steps, planningSeconds: 0 })),
    );

  test("an error bar and a band reach one deviation either way", () => {
    expect(missionTimeChart([yard()])).toMatch(/d="M312 29v6m0 -3H420m0 -3v6"[^>]*><title>± 20.0 s/);
    expect(coverageChart([yard()])).toMatch(/<polygon points="36,138 .* 189.6,38 292,38 .* 36,138"/);
    expect(coverageChart([yard()])).toMatch(/<polyline points="36,138 .* 138.4,88 .* 240.8,38"/);
    expect(coverageCsv([yard()])).toContain("mine,1,0.5,40,10,80,20,lockstep\n");
  });

  test("with simulated time the charts are in its seconds", () => {
    expect(missionTimeChart([yard({ jitter: 0.3 })])).toMatch(/halting: 112 s.*moving: 48.0 s.*± 40.0 s/);
    expect(coverageChart([yard({ jitter: 0.3 })])).toMatch(/simulated seconds.*>200</);
  });

  test("a line falls from the whole fleet to none", () => {
    expect(activeRobotsChart([rowOf(paris128, "mine", {})])).toContain('points="121.3,38 206.7,88 292,138"');
  });
});

describe("users' text stays text", () => {
  const [setting] = settingsOn(['=1+1,"<b>|é\u0007'], [8]);
  const rows = [rowOf(setting, "<script>&", {}), rowOf(setting, "@sum", "-2\nmore")];

  test("in CSV", () => {
    const csv = runsCsv(rows);
    expect(csv.startsWith("\uFEFFmap,")).toBe(true);
    expect(csv.split("\n")[2]).toMatch(/^"'=1\+1,""<b>\|é ",quadcopter,scattered,8,'@sum,.*,'-2 more,lockstep,/);
  });

  test("in Markdown", () => {
    expect(markdownReport(rows)).toContain('| =1+1,"\\<b\\>\\|é  | 8 |');
    expect(markdownReport(rows)).toContain("| \\<script\\>\\& |");
  });

  test.each([missionTimeChart, activeRobotsChart, coverageChart])("in SVG", (render) => {
    expect(render(rows)).toContain("&#60;script&#62;&#38;");
    for (const raw of ["<script", "<b>", "\u0007"]) expect(render(rows)).not.toContain(raw);
  });
});
