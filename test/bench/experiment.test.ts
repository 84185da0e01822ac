import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { listSettings, trialOf } from "../../bench/experiments/experiment.ts";
import { findMaps } from "../../bench/experiments/find-maps.ts";
import { Journal } from "../../bench/experiments/journal.ts";
import { choosePlanners } from "../../bench/experiments/planners.ts";
import { formatDuration, Progress } from "../../bench/experiments/progress.ts";
import { openFolder } from "../../bench/reports/output-folder.ts";
import { scratchFolder } from "../harness/cli.ts";
import { benchMap, mapText, resultOf, settingsOn, site, yard } from "./fixtures.ts";

const namesIn = async (folder?: string, names?: string[]) =>
  (await findMaps(folder, names, {})).map(({ name }) => name);

describe("finding maps", () => {
  const files = { "b10.map": mapText(yard), "b2.MAP": mapText("..."), "notes.txt": "see the wiki", "._b2.map": "junk" };

  test("a folder without the paper's maps runs all its maps", async () => {
    expect(await namesIn(site(files).maps)).toEqual(["b2", "b10"]);
  });

  test("a folder with one of the paper's runs that alone, and a namesake gets no published figures", async () => {
    const maps = await findMaps(site({ ...files, "den520d.map": mapText(yard) }).maps, undefined, {});
    expect(maps.map(({ name, paper }) => [name, paper])).toEqual([["den520d", undefined]]);
  });

  test("maps are named by stem, file name or path, and each runs once", async () => {
    const { maps } = site(files);
    expect(await namesIn(maps, ["B10", "b2.MAP", join(maps, "b10.map")])).toEqual(["b10", "b2"]);
  });

  test("maps with one name are told apart by their paths", async () => {
    const paths = [site(), site()].map(({ maps }) => join(maps, "yard.map"));
    expect(await namesIn(undefined, paths)).toEqual(paths);
  });

  test("the hash follows the cells, not the way that the file was saved", async () => {
    const saved = `\uFEFF${mapText(yard).replaceAll("\n", "\r\n")}`;
    const { maps } = site({ "a.map": mapText(yard), "b.map": saved, "c.map": mapText(yard.replace("#.", ".#")) });
    const [a, b, c] = (await findMaps(maps, undefined, {})).map(({ hash }) => hash);
    expect([a === b, a === c]).toEqual([true, false]);
  });

  test("what is missing or broken is named", async () => {
    const { folder, maps } = site({ "a.map": mapText("... ..") });
    await expect(namesIn()).rejects.toThrow("--maps DIR");
    await expect(namesIn(join(folder, "nowhere"))).rejects.toThrow("nowhere: there is no such folder");
    await expect(namesIn(folder)).rejects.toThrow("holds no map");
    await expect(namesIn(maps, ["z"])).rejects.toThrow(/^z: there is no such map; .* holds a$/);
    await expect(namesIn(maps)).rejects.toThrow("a.map:6:");
  });
});

describe("settings", () => {
  test("each map has the paper's model, or else the quadcopter", () => {
    expect(settingsOn(["brc202d", "yard"], [8]).map(({ model }) => model)).toEqual(["turtlebot", "quadcopter"]);
  });

  test("only the paper's own model, deployment and fleet get its figures", () => {
    const choices = { robots: [8, 512], deploy: ["scattered", "depot"], model: ["quadcopter", "turtlebot"] } as const;
    const settings = listSettings([benchMap("Paris_1_256")], { ...choices, timing: ["lockstep"] }, () => {});
    expect(settings).toHaveLength(8);
    expect(settings.filter(({ published }) => published)).toMatchObject([
      { model: "quadcopter", deploy: "scattered", robots: 512, published: { onDemand: { missionSeconds: 1349.7 } } },
    ]);
  });

  test("a fleet that does not fit is left out, and refused if it is the only one", () => {
    const warnings: string[] = [];
    const list = (robots: number[]) =>
      listSettings([benchMap("yard")], { robots, deploy: ["depot"], timing: ["lockstep"] }, (text) =>
        warnings.push(text),
      );
    expect(list([1024, 1025])).toMatchObject([{ robots: 1024 }]);
    expect(warnings).toEqual(["yard.map: 1025 robots do not fit on its 1024 free cells; left out"]);
    expect(() => list([1025])).toThrow("choose a smaller fleet with --robots");
  });

  test("whatever a result depends on changes its key", () => {
    const [setting] = settingsOn(["yard"], [8]);
    const planner = { name: "mine", revision: 1, module: { path: "mine.mjs", hash: "a" } };
    const settings = [{ map: benchMap("other") }, { model: "turtlebot" }, { deploy: "depot" }, { robots: 9 }] as const;
    const planners = [{ name: "yours" }, { revision: 2 }, { module: { path: "mine.mjs", hash: "b" } }];
    const keys = [
      trialOf(setting, planner, [0, 1]),
      ...settings.map((change) => trialOf({ ...setting, ...change }, planner, [0])),
      ...planners.map((change) => trialOf(setting, { ...planner, ...change }, [0])),
    ].flatMap(({ runs }) => runs.map(({ key }) => key));
    expect(new Set(keys).size).toBe(9);
  });
});

describe("the journal", () => {
  test("cut at any byte, it keeps its whole lines and takes new ones", () => {
    const path = join(scratchFolder(), "journal");
    const first = `${JSON.stringify(resultOf("a", "é"))}\n`;
    const whole = Buffer.from(first + JSON.stringify(resultOf("b", "é")));
    for (let length = 0; length <= whole.length; length++) {
      writeFileSync(path, whole.subarray(0, length));
      new Journal(path, () => {}).add(resultOf("c", "é"));
      const { results } = new Journal(path, (warning) => expect.unreachable(warning));
      expect([...results.keys()]).toEqual(length < Buffer.byteLength(first) ? ["c"] : ["a", "c"]);
    }
  });

  test("a damaged line is named and passed over, and a BOM or CRLF changes nothing", () => {
    const path = join(scratchFolder(), "journal");
    const [a, b] = ["a", "b"].map((key) => JSON.stringify(resultOf(key, "mine")));
    appendFileSync(path, `\uFEFF${a}\r\n{"key":"c"}\r\n${b}\r\n`);
    const warnings: string[] = [];
    expect([...new Journal(path, (text) => warnings.push(text)).results.keys()]).toEqual(["a", "b"]);
    expect(warnings).toEqual([`${path}:2: this line is not a result, and is ignored`]);
  });

  test("a folder that holds someone else's results needs --force", () => {
    const folder = scratchFolder();
    const theirs = join(folder, "results.md");
    writeFileSync(theirs, "mine");
    expect(() => openFolder(folder, false, () => {})).toThrow("results.md: this file exists already");
    expect(() => openFolder(theirs, true, () => {})).toThrow("cannot use this as the folder");
    expect(readFileSync(theirs, "utf8")).toBe("mine");
    expect(openFolder(folder, true, () => {}).results.size).toBe(0);
  });
});

test("the estimate goes by the same row, then the same planner, and is shared among the jobs", () => {
  const [small, large] = settingsOn(["yard"], [2, 8]);
  const trial = (setting: typeof small, name: string) => trialOf(setting, { name, revision: 1 }, []);
  const [quick, slow, unseen] = [trial(small, "quick"), trial(small, "slow"), trial(large, "slow")];
  const progress = new Progress([quick, quick, slow, slow, unseen, unseen], 2);
  expect(progress.secondsLeft()).toBeUndefined();
  progress.finished(quick, 0, 2, true);
  progress.finished(slow, 0, 10, true);
  expect(progress.secondsLeft()).toBe((2 + 10 + 2 * 10) / 2);
  expect([59.4, 59.6, 3700].map(formatDuration)).toEqual(["59 s", "1 min 0 s", "1 h 1 min"]);
});

test("an earlier revision of a built-in planner is a planner of its own", async () => {
  expect(await choosePlanners(["ondemand", "OnDemand@1", "ondemand@2"], ["lockstep"])).toEqual([
    { name: "ondemand", revision: 2 },
    { name: "ondemand@1", revision: 1 },
  ]);
  await expect(choosePlanners(["ondemand@9"], ["lockstep"])).rejects.toThrow('there is no planner "ondemand@9"');
});
