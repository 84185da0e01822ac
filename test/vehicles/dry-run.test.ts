import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkFleet, startVehicles } from "../../actors/index.ts";
import { covey, scratchFolder, startCovey } from "../harness/cli.ts";
import { testServer } from "../harness/nats.ts";
import { mapOf } from "../harness/pictures.ts";

function scratchMap(rows: string[]) {
  const map = join(scratchFolder(), "field.map");
  writeFileSync(map, `type octile\nheight ${rows.length}\nwidth ${rows[0].length}\nmap\n${rows.join("\n")}\n`);
  return map;
}

async function startDryRun(rows: string[], robots: string) {
  const options = ["--robots", robots, "--speed", "10", "--link", "tcp", "--json"];
  const vehicles = startCovey(["vehicles", scratchMap(rows), ...options]);
  const [{ url }] = await Promise.all([testServer(), vehicles.printed(/Ctrl-C/)]);
  const printed = (command: string) =>
    (new RegExp(`covey (${command} .*)`).exec(vehicles.output.stderr) as string[])[1]
      .replace("nats://127.0.0.1:4222", url)
      .split(" ");
  // These processes keep wall time, so no stall of a busy machine may count as a fault.
  const file = printed("robot").at(-1) as string;
  const patient = readFileSync(file, "utf8").replace(/^(lost|connect)Seconds.*$/gm, "");
  writeFileSync(file, `${patient}staleSeconds: 900\nlostSeconds: 1000\nstuckSeconds: 1000\nconnectSeconds: 1000\n`);
  return { vehicles, printed };
}

test("the commands that the dry run prints fly a whole mission, in separate processes", async () => {
  const { vehicles, printed } = await startDryRun(["..@", "..."], "2");
  const [coordinator, robots] = await Promise.all([
    covey(...printed("coordinator"), "--json"),
    covey(...printed("robot")),
  ]);
  expect(JSON.parse(coordinator.stdout)).toMatchObject({ status: "complete", covered: 5 });
  expect(robots).toMatchObject({ status: 0, stderr: expect.stringMatching(/robot 1: arming.*robot 1: landing/s) });
  vehicles.child.kill("SIGINT");
  const [{ status, stdout }, replay] = await Promise.all([vehicles.finished, covey(...printed("replay"))]);
  expect([status, JSON.parse(stdout)]).toMatchObject([0, { vehicles: 2, contact: false }]);
  expect(JSON.parse(stdout).closestVehicleMetres).toBeGreaterThan(2);
  expect(replay).toMatchObject({ status: 0, stdout: expect.stringMatching(/measured/i) });
});

test("Ctrl-Z lands a copter, though the reader of the process's messages is gone", async () => {
  const { printed } = await startDryRun([".".repeat(500)], "1");
  startCovey(printed("coordinator"));
  const robot = startCovey(printed("robot"));
  await robot.printed(/arming/);
  robot.child.stderr.destroy();
  robot.child.kill("SIGTSTP");
  await robot.finished;
  const check = await covey("robot", "--check", "--driver", "mavlink", "--config", printed("robot").at(-1) as string);
  expect(check.stdout).toMatch(/land, disarmed/);
});

test("a program can start the same vehicles, and check them", async () => {
  const map = mapOf("0.");
  const vehicles = await startVehicles({ map, starts: map.starts ?? [], model: "turtlebot", speed: 10 });
  const text = JSON.stringify({ ...vehicles.configuration, staleSeconds: 900, lostSeconds: 1000 });
  const findings = await checkFleet("rosbridge", { text, file: "fleet" }, map);
  expect(findings.get(0)).toContainEqual(expect.objectContaining({ item: "link", verdict: "ok" }));
  expect(await vehicles.stop()).toMatchObject({ vehicles: 1, closestVehicleMetres: null, contact: false });
});

test("it refuses a file that exists, and cells smaller than its vehicles", async () => {
  const map = scratchMap([".."]);
  const [overwriting, cramped] = await Promise.all([
    covey("vehicles", "maps/setups/indoor.map", "--out", map),
    covey("vehicles", map, "--cell", "1"),
  ]);
  expect(overwriting).toMatchObject({ status: 2, stderr: expect.stringContaining("--force") });
  expect(cramped).toMatchObject({ status: 2, stderr: expect.stringContaining("--cell 3 or more") });
});
