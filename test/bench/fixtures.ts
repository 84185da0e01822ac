import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { listSettings, type Setting, trialOf } from "../../bench/experiments/experiment.ts";
import type { BenchMap } from "../../bench/experiments/find-maps.ts";
import { paperMapNamed } from "../../bench/experiments/paper.ts";
import { coverageShares, type Figures, type Result } from "../../bench/experiments/result.ts";
import { rowsOf } from "../../bench/experiments/summary.ts";
import { scratchFolder } from "../harness/cli.ts";
import { rowsOf as pictureRows } from "../harness/pictures.ts";

export const yard = `
  ........
  ..##....
  ..#...#.
  ......#.`;

export function mapText(picture: string) {
  const rows = pictureRows(picture.replaceAll("#", "@"));
  return `type octile\nheight ${rows.length}\nwidth ${rows[0].length}\nmap\n${rows.join("\n")}\n`;
}

/** A scratch folder with the given files in maps/, and a place for results. */
export function site(files: Record<string, string> = { "yard.map": mapText(yard) }) {
  const folder = scratchFolder();
  const maps = join(folder, "maps");
  mkdirSync(maps);
  for (const [name, text] of Object.entries(files)) writeFileSync(join(maps, name), text);
  return { folder, maps, out: join(folder, "out") };
}

/** An open map that passes for the paper's if it has such a name. */
export function benchMap(name: string): BenchMap {
  const grid = { width: 32, height: 32, free: new Uint8Array(1024).fill(1) };
  return { name, path: `${name}.map`, grid, hash: name, paper: paperMapNamed(name) };
}

export function settingsOn(names: string[], robots: number[], choices = {}) {
  return listSettings(
    names.map(benchMap),
    { robots, deploy: ["scattered"], timing: ["lockstep"], ...choices },
    () => {},
  );
}

export function resultOf(key: string, name: string, changes: Partial<Figures> = {}): Result {
  const { steps = 100, moves = 60, planningSeconds = 2 } = changes;
  const fixed = {
    reachable: 12_800,
    covered: 12_800,
    horizons: 3,
    participants: 80,
    longestHorizonMs: 5,
    wallSeconds: 3,
    elapsedSeconds: 2 * steps,
    movingShare: 0.3,
  };
  const times = { steps, moves, halts: steps - moves, planningSeconds, missionSeconds: steps + planningSeconds };
  const figures = { ...fixed, ...times, ...changes };
  return {
    key,
    planner: { name, revision: 1 },
    machine: "test",
    status: "complete",
    figures,
    activeRobots: [128, 64, 0],
    coverage: {
      steps: coverageShares.map((share) => share * steps),
      seconds: coverageShares.map((share) => share * figures.elapsedSeconds),
    },
  };
}

/** A row of made-up runs; a string stands for a run that failed with that problem. */
export function rowOf(setting: Setting, name: string, ...runs: (Partial<Figures> | string)[]) {
  const trial = trialOf(setting, { name, revision: 1 }, [...runs.keys()]);
  const results = trial.runs.map(({ key, seed }): [string, Result] => {
    const run = runs[seed];
    return [
      key,
      typeof run === "string"
        ? { ...resultOf(key, name), status: "violation", problem: run }
        : resultOf(key, name, run),
    ];
  });
  return rowsOf([trial], new Map(results))[0];
}
