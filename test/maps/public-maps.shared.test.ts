import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { chooseStarts, loadMap } from "../../cli/options/map.ts";
import { surveyMap } from "../../src/maps/survey.ts";
import { captureStderr, hasSharedMaps, sharedMaps } from "./support.ts";

const load = (path: string) => loadMap(join(sharedMaps, path));

describe.skipIf(!hasSharedMaps)("other people's maps", () => {
  test.each([
    ["w_woundedcoast", 34_020, 33, 33_784],
    ["Paris_1_256", 47_240, 34, 47_096],
    ["Berlin_1_256", 47_540, 10, 46_880],
    ["Boston_0_256", 47_768, 28, 47_651],
    ["maze-128-128-2", 10_858, 1, 10_858],
    ["den520d", 28_178, 1, 28_178],
    ["warehouse-20-40-10-2-2", 38_756, 1, 38_756],
    ["brc202d", 43_151, 1, 43_151],
  ])("%s has %d free cells in %d components, the largest of %d", async (name, ...counts) => {
    const { free, components, largestComponent } = surveyMap(await load(`movingai/${name}.map`));
    expect([free, components, largestComponent]).toEqual(counts);
  });

  test.each([
    ["aws-house/map", 500, 500, 63_021, 0],
    ["tb4-depot/depot", 755, 380, 266_968, 0],
    ["f1-columbia/columbia", 435, 350, 43_024, 0],
    ["f1-stata/stata_basement", 1730, 1300, 310_278, 3.14],
    ["nobleo-basement/basement", 600, 600, 120_523, 0],
    ["ros1-negate/testmap2", 12, 12, 88, -1],
  ])("%s is %d×%d with %d free pixels and yaw %d", async (name, ...facts) => {
    const stderr = captureStderr();
    const map = await load(`ros/${name}.yaml`);
    expect([map.width, map.height, surveyMap(map).free, map.frame?.yaw]).toEqual(facts);
    expect(stderr()).toBe("");
  });

  test("Nav2's depot has 25,266 cells under its keep-out mask", async () => {
    captureStderr();
    const keepOut = join(sharedMaps, "ros/nav2-depot/depot_keepout.yaml");
    const { free, offLimits } = surveyMap(await loadMap(join(sharedMaps, "ros/nav2-depot/depot.yaml"), { keepOut }));
    expect([offLimits, free + offLimits]).toEqual([25_266, 179_481]);
  });

  test.each([
    ["parcel.json", 0.95],
    ["survey.plan", 0.85],
  ])("cells of 5 m cover most of the field %s", async (name, share) => {
    captureStderr();
    expect((await loadMap(join(sharedMaps, "fields", name), { cell: 5 })).fieldFit?.fieldShare).toBeGreaterThan(share);
  });

  test("a speed mask is not a floor plan", async () => {
    await expect(load("ros/nav2-speed-mask/speed_mask.yaml")).rejects.toThrow("not a floor plan");
  });

  test("the paper's workspaces read as pictures, with their robots", async () => {
    const [indoor, outdoor] = [await load("ondemcpp/indoor.txt"), await load("ondemcpp/outdoor.txt")];
    expect([indoor.width, indoor.height, surveyMap(indoor).free, indoor.starts?.[1]]).toEqual([
      10,
      5,
      39,
      { x: 3, y: 2, heading: "E" },
    ]);
    expect([outdoor.width, outdoor.height, surveyMap(outdoor).free, outdoor.starts?.length]).toEqual([10, 10, 100, 3]);
  });

  test("a scenario gives its starts", async () => {
    const starts = join(sharedMaps, "movingai/random-32-32-10-random-1.scen");
    const poses = await chooseStarts(await load("movingai/random-32-32-10.map"), { starts, seed: 0 });
    expect([poses.length, poses[1]]).toEqual([461, { x: 29, y: 9, heading: "E" }]);
  });
});
