import { readFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { runMission } from "../../actors/index.ts";
import { readLogFile } from "../../files/log-reader.ts";
import { runCase } from "../../replay/case.ts";
import { exportLog } from "../../replay/export/formats.ts";
import { simulateLog } from "../../src/mission/simulate.ts";
import { onDemand } from "../../src/planners/on-demand/planners.ts";
import type { Planner } from "../../src/planners/planner.ts";
import { scratchFolder, startCovey } from "../harness/cli.ts";
import { testServer } from "../harness/nats.ts";
import { mapOf } from "../harness/pictures.ts";
import { Script } from "../replay/script.ts";
import { cellOnMap, fitsIn, open, patiently, serve, textOf } from "./browser.ts";
import { followingLog, markup, recordingOf, roomsLog, roomsScenario, troubledScript, writeLog } from "./missions.ts";

const rooms = roomsLog();
const recording = recordingOf(rooms.batches);

test("`covey inspect` shows a file: stepping, playing, a robot, its machine, and a link to the same moment", async () => {
  const command = startCovey(["inspect", writeLog(rooms.lines)]);
  const [url] = await command.printed(/http:\S+/);
  const page = await open(url);
  await textOf(page, "header").toMatch(/complete.*Verified.*Plans identical/);
  await page.evaluate("location.hash = 'horizon=9'");
  await textOf(page, ".position").toContain("Horizon 9 of");
  await page.keyboard.press("ArrowRight");
  await textOf(page, ".position").toContain(`Horizon 10 of ${recording.last.number - 1}`);

  const { pose } = recording.gathered(recording.horizon(10)).robots[2];
  await page
    .locator(".map canvas")
    .click({ position: (await cellOnMap(page, recording.settings, pose.x, pose.y, "")).at });
  await textOf(page, "[aria-label=Robot] .facts").toContain(`(${pose.x}, ${pose.y}) facing ${pose.heading}`);
  await page.locator("[aria-label=Robot] .reasons li").first().waitFor();
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Save as test case").click()]);
  const saved = readFileSync(await download.path(), "utf8");
  expect([JSON.parse(saved).horizon, runCase(saved).identical]).toEqual([10, true]);

  await page.getByRole("button", { name: "Messages" }).click();
  await expect.poll(() => page.url(), patiently).toBe(`${url}#horizon=10&robot=2&panel=messages`);
  const linked = await open(url, new URL(page.url()).hash);
  await textOf(linked, ".position").toContain("Horizon 10 of");
  expect(await linked.getByLabel("Robot", { exact: true }).inputValue()).toBe("2");

  await page.getByLabel("Speed").selectOption("120");
  await page.keyboard.press("Space");
  await textOf(page, ".position").toBe(`End Step ${recording.duration} of ${recording.duration}`);
  const slider = page.getByRole("slider");
  await slider.click();
  await expect
    .poll(async () => Math.abs(Number(await slider.getAttribute("aria-valuenow")) - recording.duration / 2), patiently)
    .toBeLessThan(1);
  command.child.kill("SIGINT");
  expect((await command.finished).status).toBe(0);
});

test("the statecharts light the state and the transition of each beat of the sequence", async () => {
  const batches = new Script("0..").go({ 0: "E" }).go({ 0: "E" }).end().log();
  const { page } = await serve({ batches }, "#horizon=2&robot=0&view=machines&panel=messages");
  const lit = (kind: string) =>
    expect.poll(
      () => page.locator(`.${kind}.lit`).evaluateAll((all, key) => all.map((each) => each.dataset[key]), kind),
      patiently,
    );
  await textOf(page, ".arrow strong").toBe("follow view");
  await lit("state").toEqual(["following", "following.moving"]);
  await lit("edge").toEqual(["idle>following.moving"]);
  await page.getByRole("button", { name: "Coordinator" }).click();
  await page.getByRole("button", { name: "storing" }).click();
  await lit("state").toEqual(["storing"]);
  await lit("edge").toEqual(["deciding>storing"]);
  await page.getByRole("button", { name: "Membership" }).click();
  await lit("state").toEqual(["ready"]);
  await page.getByRole("button", { name: "robot 0 is moving" }).click();
  await lit("edge").toEqual(["ready>moving"]);
  await page.setViewportSize({ width: 1366, height: 768 });
  for (const name of ["Coordinator", "Robot 0", "Membership"]) {
    await page.getByRole("group", { name: "Machine" }).getByRole("button", { name }).click();
    await page.getByRole("button", { name, pressed: true }).first().waitFor();
    await expect.poll(() => fitsIn(page, ".chart .viewport > svg > g", ".chart .viewport"), patiently).toBe(true);
  }
});

test("faults are listed and drawn, an event shows its changes, and text from the log stays text", async () => {
  const script = troubledScript();
  const { page } = await serve({ name: markup, batches: script.log() }, "#panel=findings");
  const shows = (x: number, y: number, colour: string) =>
    expect.poll(async () => (await cellOnMap(page, script.map, x, y, colour)).matches, patiently).toBe(true);
  await textOf(page, ".finding b").toMatch(/First departure from the plan.*Way blocked.*Robot lost.*Mission aborted/);
  await shows(2, 0, "unexplored");
  await page.getByRole("button", { name: "Way blocked" }).click();
  await textOf(page, ".position").toContain("Horizon 3 of 4");
  await shows(2, 0, "blocked");
  await shows(5, 2, "keptOut");
  await page.keyboard.press("t");
  await page.locator("html[data-theme=dark]").waitFor();
  await shows(0, 2, "goal");
  await page.keyboard.press("v");
  await shows(0, 1, "visits1");
  await page.keyboard.press("1");
  await textOf(page, "[aria-label=Robot]").toMatch(/Planned1\.50 m, 2\.50 mMeasured1\.70 m, 2\.60 mError0\.224 m/);
  await page.keyboard.press("3");
  await page.getByLabel("Kind of event").selectOption("faults");
  await textOf(page, ".event code").toBe("view-reported robot-lost");
  await textOf(page, ".event .summary").toContain(markup);
  await page.getByRole("button", { name: "robot-lost" }).click();
  await textOf(page, ".changes tr").toMatch(/robot 1 presencepresent lost/);
  expect(await page.locator("img[src=x]").count()).toBe(0);
  expect(await page.title()).toBe(`${markup} · Covey inspector`);
});

test("the map pans by dragging and zooms around the pointer", async () => {
  const script = troubledScript();
  const { page } = await serve({ batches: script.log() });
  const canvas = page.locator(".map canvas[width]");
  const { x: left = 0, y: top = 0 } = (await canvas.boundingBox()) ?? {};
  const pointAt = async (x: number, y: number) => {
    const { at } = await cellOnMap(page, script.map, x, y, "");
    await page.mouse.move(left + at.x, top + at.y, { steps: 2 });
  };
  await pointAt(0, 0);
  await textOf(page, ".readout").toBe("(0, 0) · 0.50 m, 2.50 m · covered · robot 0, covering");
  await page.mouse.down();
  await pointAt(2, 0);
  await page.mouse.up();
  await pointAt(3, 0);
  await textOf(page, ".readout").toContain("(1, 0)");
  for (let turn = 0; turn < 3; turn++) await page.mouse.wheel(0, -100);
  await pointAt(5, 0);
  await textOf(page, ".readout").toContain("(2, 0)");
  await page.keyboard.press("0");
  await textOf(page, ".readout").toContain("(5, 0)");
});

test("a damaged log shows what is whole and names the damage, and a lost server leaves the page usable", async () => {
  const changed = rooms.lines.findIndex((line) => line.includes('"horizon":6,'));
  const path = writeLog(rooms.lines.with(changed, rooms.lines[changed].replace('"horizon":6', '"horizon":7')));
  const { page, inspector } = await serve({ batches: readLogFile(path) });
  await textOf(page, "[role=alert]").toContain(
    `Shown up to horizon 5. ${path}:${changed + 1}: this line does not match`,
  );
  await textOf(page, "header .status").toBe("damaged");
  await textOf(page, ".badge").toBe("Verified to horizon 5 Plans identical to horizon 5");
  await inspector.close();
  await textOf(page, "[role=alert]").toContain("Disconnected");
  await page.keyboard.press("ArrowRight");
  await textOf(page, ".position").toContain("Horizon 2 of 5");
  await textOf((await serve({ batches: [] })).page, "h2").toBe("This log is empty");
});

test("an exported page opens from a file, with its statecharts and reasons, and text from the log stays text", async () => {
  const mapName = `</script>${markup}`;
  const [{ chunks }] = await exportLog(simulateLog({ ...roomsScenario("quadcopter"), mapName }), "html");
  const path = join(scratchFolder(), "mission.html");
  await writeFile(path, chunks);
  const page = await open(pathToFileURL(path).href, "#horizon=4&robot=1&view=split");
  await textOf(page, "header").toMatch(/rooms.*complete.*Verified.*Plans identical/);
  await textOf(page, ".about").toContain(mapName);
  await textOf(page, "[aria-label=Horizon] .reasons").toContain("cheapest assignment");
  await page.locator(".state.lit").first().waitFor();
  expect(await page.locator("img[src=x]").count()).toBe(0);
});

test("an exported page of a user's own planner says so, and names no flag that it lacks", async () => {
  const [{ chunks }] = await exportLog(new Script("0.").go({ 0: "E" }).end().log(), "html");
  const path = join(scratchFolder(), "mission.html");
  await writeFile(path, chunks);
  const page = await open(pathToFileURL(path).href, "#horizon=1");
  await textOf(page, ".caveat").toContain("is not built in, so this is only what the recorded plan shows");
  await page.getByRole("button", { name: "Findings" }).click();
  await textOf(page, "aside").toContain("is not built in, so an exported page cannot run it");
});

test("a lockstep mission whose moves took no time is not passed off as faster than a continuous one", async () => {
  const beside = { name: "continuous", batches: followingLog() };
  const batches = [...simulateLog({ ...roomsScenario(), moveSeconds: 0.01 })];
  const { page } = await serve({ batches, beside }, "#panel=compare");
  await textOf(page, "[aria-label=Figures] .caveat").toContain("took almost no time");
});

test("two logs share a timeline, which goes to where they part", async () => {
  const logOf = (second: string) =>
    writeLog(new Script("0.. 1..").go({ 0: "E", 1: "E" }).go({ 0: "E", 1: second }).end().lines());
  const page = await open((await startCovey(["inspect", logOf("E"), logOf("HE")]).printed(/http:\S+/))[0]);
  await textOf(page, "[aria-label='Where they part']").toMatch(/They part at step 1.*goes to \(2, 1\).*does not move/);
  await page.getByRole("button", { name: "Go there" }).click();
  await textOf(page, ".position").toContain("Step 1 of 3");
  expect(await page.locator(".map canvas").count()).toBe(2);
});

test("a refused plan is drawn and saved as a case, beside what differs from the prior", async () => {
  const [map, prior] = [mapOf("0#... ....."), mapOf("..... #....")];
  const intoWall = { length: 2, paths: [{ robot: 0, moves: "EE", goal: null }] };
  const planner: Planner = {
    ...onDemand,
    name: "reckless",
    keepsPaths: false,
    reachesGoals: false,
    explain: undefined,
    plan: () => intoWall,
  };
  const { page } = await serve({ batches: simulateLog({ map, prior, starts: map.starts, planner }), planner });
  await textOf(page, "[aria-label=Horizon]").toMatch(
    /Horizon 1, refused.*1 cell covered.*New obstacles\(1, 0\)Obstacles gone\(0, 1\)/,
  );
  for (const [x, y, colour] of [
    [1, 0, "appeared"],
    [0, 1, "vanished"],
  ] as const) {
    expect((await cellOnMap(page, map, x, y, colour)).matches).toBe(true);
  }
  expect((await cellOnMap(page, map, 2, 0, "danger", 0)).matches).toBe(true);
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Save as test case").click()]);
  const { identical, violations } = runCase(readFileSync(await download.path(), "utf8"), { planner });
  expect([identical, violations.length > 0]).toEqual([true, true]);
});

test("a narrow window keeps bad news in sight, and a wait leads to its moment", async () => {
  const colliding = new Script("0.1").go({ 0: "E", 1: "W" }).end().log();
  const { page } = await serve({ name: "a long name ".repeat(9), batches: colliding });
  await textOf(page, "header .status").toBe("claims complete");
  expect(await page.locator(".badge.bad").innerText()).toMatch(/\d violation/);
  expect(await fitsIn(page, ".badge.bad", "body")).toBe(true);
  const waiting = (await serve({ batches: followingLog() }, "#panel=time")).page;
  await waiting.getByRole("button", { name: "Robot 0 for robot 1 4.0 s" }).click();
  await textOf(waiting, ".track.lane").toContain("waiting for robot 1");
});

test("a live mission over NATS is awaited and followed, and only the controls stop its robots", async () => {
  const { url: nats } = await testServer();
  const command = startCovey(["inspect", "--nats", nats, "--mission", "rooms", "--control"]);
  const page = await open((await command.printed(/http:\S+/))[0]);
  await textOf(page, "h2").toBe("Waiting for the mission");
  const stop = new AbortController();
  const mission = runMission(roomsScenario("turtlebot", 1), { nats: { url: nats }, stepMs: 200, signal: stop.signal });
  onTestFinished(() => stop.abort());
  const step = async () => Number(await page.getByRole("slider").getAttribute("aria-valuenow"));
  await textOf(page, "header .status").toBe("live");
  await expect.poll(step, patiently).toBeGreaterThan(2);
  await page.keyboard.press("Home");
  await expect.poll(step, patiently).toBe(0);
  await textOf(page, "[role=alert]").toMatch(/Only the picture is paused.*The robots drive on/);
  await page.getByRole("button", { name: "Follow live", pressed: false }).click();
  await page.getByRole("button", { name: "Pause robots" }).click();
  await textOf(page, "header .status").toBe("robots paused");
  expect(page.url()).not.toContain("key=");

  await page.getByRole("button", { name: "Keep out" }).click();
  const canvas = page.locator(".map canvas.drawing");
  await canvas.waitFor();
  const [sourcePosition, targetPosition] = await Promise.all(
    [
      [22, 14],
      [20, 13],
    ].map(async ([x, y]) => (await cellOnMap(page, recording.settings, x, y, "")).at),
  );
  await canvas.dragTo(canvas, { sourcePosition, targetPosition });
  await page.getByRole("button", { name: "Send" }).click();
  await textOf(page, ".control-bar [role=status]").toBe("Keep out: 6 cells, from (20, 13) to (22, 14): done.");
  await page.getByRole("button", { name: "Abort mission" }).click();
  await page.getByRole("button", { name: "Send" }).click();
  const { steps, view } = await mission;
  expect(view.counts.keptOut).toBe(6);
  await textOf(page, "header").toMatch(/aborted.*Verified.*Plans identical/);
  await expect.poll(step, patiently).toBe(steps);
});
