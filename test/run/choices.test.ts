import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { operateMission } from "../../actors/index.ts";
import { covey, scratchFolder, startCovey } from "../harness/cli.ts";
import { testServer } from "../harness/nats.ts";

function twoRooms() {
  const folder = scratchFolder();
  const [map, starts] = [join(folder, "rooms.map"), join(folder, "starts.csv")];
  writeFileSync(map, "type octile\nheight 3\nwidth 7\nmap\n...@...\n.......\n...@...\n");
  writeFileSync(starts, "x,y\n0,0\n0,2\n");
  return { folder, map, starts, run: ["run", map, "--starts", starts, "--transport", "memory", "--json"] };
}

async function resultOf(finished: ReturnType<typeof covey>) {
  const { status: exit, stdout, stderr } = await finished;
  return { exit, stderr, ...JSON.parse(stdout || "{}") };
}

test("a closed door is looked at again, and run owns up to a room that was missed without that", async () => {
  const closed = [...twoRooms().run, "--door", "3,1,0,9"];
  const [rechecked, blind] = await Promise.all([covey(...closed), covey(...closed, "--recheck", "none")].map(resultOf));
  expect(rechecked).toMatchObject({ exit: 0, status: "complete", covered: 19, unexplored: 0 });
  expect(blind).toMatchObject({ exit: 1, status: "partial", covered: 9, unexplored: 9 });
  expect(blind.reason).toContain("missed 10 reachable cells");
});

test("run takes no keep-out of an operator for a missed room", async () => {
  const { map, starts } = twoRooms();
  const access = { url: (await testServer()).url };
  const live = ["--nats", access.url, "--mission", "steered"];
  const running = resultOf(covey("run", map, "--starts", starts, ...live, "--step-ms", "300", "--json"));
  const cells = [0, 1, 2].map((y) => [5, y, 2] as const);
  const keepOut = () => operateMission(access, { type: "keep-out", mission: "steered", cells });
  await vi.waitFor(keepOut, { timeout: 60_000, interval: 50 });
  expect(await running).toMatchObject({ exit: 0, status: "complete", covered: 13 });
});

test("the flags of time, prior, return and batteries reach the mission", async () => {
  const { run, map } = twoRooms();
  const flags = "--planner tour --timing continuous --move-seconds 2 --speeds 1,0.5 --return --battery 30 --recharge 3";
  const result = await resultOf(covey(...run, "--prior", map, ...flags.split(" ")));
  expect(result).toMatchObject({ status: "complete", timing: "continuous", priorDifferences: { newObstacles: [] } });
  expect(result.batteries.map(({ activity }) => ["charging", "docked"].includes(activity))).toEqual([true, true]);
  // Someone must go to the far corner and back.
  expect(result.elapsedSeconds).toBeGreaterThanOrEqual(2 * 16);
});

test("a live mission is continued under a new id, and neither is changed by a later coordinator", async () => {
  const { folder, map, starts } = twoRooms();
  const { url } = await testServer();
  const earlier = join(folder, "earlier.jsonl");
  await covey(
    "run",
    map,
    "--starts",
    starts,
    "--transport",
    "memory",
    "--planner",
    "rolling",
    "--battery",
    "6",
    "--recharge",
    "1",
    "--out",
    earlier,
  );
  const live = ["--nats", url, "--mission", "next"];
  const flags = [
    "--planner",
    "rolling",
    "--battery",
    "60",
    "--recharge",
    "0",
    "--move-seconds",
    "0.01",
    "--recheck",
    "none",
  ];
  startCovey(["robot", ...live, "--id", "0-1", "--driver", "sim", "--map", map, "--starts", starts]);
  const continued = await resultOf(covey("coordinator", ...live, "--continue-from", earlier, ...flags, "--json"));
  expect(continued).toMatchObject({ exit: 0, status: "complete", covered: 19, robots: 2, alreadyOver: false });

  const [again, changed] = await Promise.all([
    covey("coordinator", ...live),
    covey("coordinator", ...live, "--timing", "continuous"),
  ]);
  expect(again.status).toBe(0);
  expect(again.stdout).toMatch(/^Mission next was over already, so nothing has moved/);
  expect(changed).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('began with timing "lockstep", not "continuous"'),
  });
});
