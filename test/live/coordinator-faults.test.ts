import { expect } from "vitest";
import { LogStream } from "../../actors/nats/log-stream.ts";
import { StreamStore } from "../../actors/nats/stream-store.ts";
import { sealBatch } from "../../src/log/chain.ts";
import { endMission } from "../../src/mission/decide.ts";
import { foldEvents } from "../../src/mission/fold.ts";
import type { MissionState } from "../../src/mission/state.ts";
import { freePort, start, startServerCommand, until } from "./processes.ts";
import { scratchFolder, test, testServer } from "./scope.ts";
import { connect, eventsOf, hall, mission, siteOf, subjects } from "./site.ts";

const allComplete = ["complete", "complete", "complete"];

test("a mission outlives its NATS server, whose silence loses no robot", async () => {
  const [store, port] = [scratchFolder(), String(await freePort())];
  const server = await startServerCommand(store, ["--port", port]);
  const site = siteOf(hall, server.url);
  const fleet = await site.fleet();
  const coordinator = site.coordinator("--robot-timeout", "3");
  await fleet.advance(15);
  const earlier = await site.log();
  fleet.allow(15);
  process.kill(server.pid, "SIGKILL");
  expect(await server.finished).toMatchObject({ status: 1, text: expect.stringContaining("its store is kept") });
  await coordinator.says(/lost NATS at .*; waiting for it to come back/);
  // Ten heartbeats of 400 ms are longer than the robot timeout.
  await until(() => fleet.robots.every(({ actor }) => actor.getSnapshot().context.silentBeats > 10));
  await startServerCommand(store, ["--port", port]);
  expect(await fleet.finish()).toEqual(allComplete);
  expect((await coordinator.finished).status).toBe(0);
  const log = await site.soundLog();
  expect(log.slice(0, earlier.length)).toEqual(earlier);
  expect(eventsOf(log, "robot-lost")).toEqual([]);
  site.expectUndisturbed(log);
});

test("a server that comes back with an empty store is named, and nothing is written to it", async () => {
  const port = await freePort();
  const server = await testServer({ port });
  const site = siteOf(hall, server.url);
  const fleet = await site.fleet();
  const coordinator = site.coordinate();
  await fleet.advance(5);
  await server.stop();
  await testServer({ port });
  fleet.allow(Number.POSITIVE_INFINITY);
  await expect(coordinator.finished).rejects.toThrow("store replaced?");
  await expect(site.log()).rejects.toThrow("holds no mission site");
});

test("a mission outlives the leader of its stream in a cluster of three", async () => {
  const ports = [await freePort(), await freePort(), await freePort()];
  const routes = ports.map((port) => `"nats://127.0.0.1:${port}"`).join(", ");
  const nodes = await Promise.all(
    ports.map((port, at) =>
      testServer({
        configuration: `server_name: node-${at}\ncluster { name: site, listen: "127.0.0.1:${port}", routes: [${routes}] }`,
      }),
    ),
  );
  const url = nodes.map((node) => node.url).join(",");
  const site = siteOf(hall, url);
  const fleet = await site.fleet();
  const coordinator = site.coordinate();
  await fleet.advance(15);
  const earlier = await site.log();
  const link = await connect({ url });
  const manager = await link.connection.jetstreamManager({ checkAPI: false });
  const { cluster, config } = await new LogStream(link, mission).persist(() => manager.streams.info(subjects.stream));
  expect(config.num_replicas).toBe(3);
  fleet.allow(15);
  const leader = nodes[Number(cluster?.leader?.at(-1))];
  process.kill(leader.pid, "SIGKILL");
  await leader.exited;
  expect(await fleet.finish()).toEqual(allComplete);
  expect((await coordinator.finished).status).toBe("complete");
  const log = await site.soundLog();
  expect(log.slice(0, earlier.length)).toEqual(earlier);
  site.expectUndisturbed(log);
});

test("a coordinator that is killed again and again goes on from its log", async () => {
  const { url } = await testServer();
  const site = siteOf(hall, url);
  const fleet = await site.fleet();
  const watcher = await connect({ url });
  let coordinator = site.coordinator();
  await fleet.advance(3);
  const earlierLogs = [];
  // Around a write, as orders go out, and as reports come in.
  for (const subject of [subjects.log, subjects.order("*"), subjects.report("*")]) {
    const doomed = coordinator;
    watcher.connection.subscribe(subject, { max: 1, callback: () => void doomed.kill() });
    await watcher.connection.flush();
    fleet.allow(12);
    await doomed.finished;
    fleet.allow(0);
    earlierLogs.push(await site.log());
    // The log has the settings.
    coordinator = start(["coordinator", ...site.where, "--json"]);
    await coordinator.says(/continuing mission site from horizon [1-9]/);
    await fleet.advance(1);
    await until(async () => eventsOf(await site.log(), "coordinator-started").length === earlierLogs.length);
  }
  expect(await fleet.finish()).toEqual(allComplete);
  const result = await coordinator.finished;
  expect([result.status, result.json().covered]).toEqual([0, site.cells]);
  const log = await site.soundLog();
  for (const earlier of earlierLogs) expect(log.slice(0, earlier.length)).toEqual(earlier);
  site.expectUndisturbed(log);
  expect(fleet.moves()).toBe(Math.round(result.json().moves * 3));
});

test("a standby takes over from a killed coordinator, and the other standby stays one", async () => {
  const site = siteOf(hall, (await testServer()).url);
  const fleet = await site.fleet();
  const first = site.coordinate();
  await fleet.advance(10);
  const standbys = [site.coordinate({ takeoverMs: 1500 }), site.coordinator("--takeover-timeout", "600")] as const;
  for (const standby of standbys) await standby.says(/another coordinator runs mission site; standing by/);
  await first.kill();
  expect(await fleet.finish()).toEqual(allComplete);
  expect((await standbys[0].finished).status).toBe("complete");
  expect(standbys[0].said()).toContain("continuing mission site");
  const bystander = await standbys[1].finished;
  expect(bystander).toMatchObject({ status: 0, text: expect.not.stringContaining("continuing") });
  expect(bystander.json().covered).toBe(site.cells);
  const log = await site.soundLog();
  expect(eventsOf(log, "coordinator-started")).toHaveLength(1);
  site.expectUndisturbed(log);
});

test("a standby tells the robots of an end that the coordinator stored and never announced", async () => {
  const { url } = await testServer();
  const site = siteOf(hall, url);
  const fleet = await site.fleet();
  const first = site.coordinate();
  await fleet.advance(1);
  const standby = site.coordinate({ takeoverMs: 600_000 });
  await standby.says(/standing by/);
  await first.kill();
  const stream = new LogStream(await connect({ url }), mission);
  await until(async () => {
    const store = new StreamStore(stream, (await stream.lastSequence()) as number);
    const state = (await site.log()).reduce<MissionState | undefined>(
      (before, batch) => foldEvents(before, batch),
      undefined,
    ) as MissionState;
    return (await store.append(sealBatch(state.head, [endMission(state, "aborted")]))) === "stored";
  });
  const results = await Promise.all(fleet.robots.map(({ finished }) => finished));
  expect(results.map(({ status }) => status)).toEqual(["aborted", "aborted", "aborted"]);
  expect((await standby.finished).status).toBe("aborted");
  await site.soundLog("aborted");
});

test("a frozen coordinator is fenced off when it wakes", async () => {
  const site = siteOf(hall, (await testServer()).url);
  const fleet = await site.fleet();
  const frozen = site.coordinator();
  await fleet.advance(10);
  frozen.child.kill("SIGSTOP");
  const successor = site.coordinator("--takeover-timeout", "1");
  await successor.says(/continuing mission site/);
  // The reports of these moves wait for the frozen one, which will want to plan with them.
  await fleet.advance(20);
  await until(async () => eventsOf(await site.log(), "coordinator-started").length > 0);
  frozen.child.kill("SIGCONT");
  expect(await frozen.finished).toMatchObject({ status: 1, text: expect.stringContaining("is fenced off") });
  expect(await fleet.finish()).toEqual(allComplete);
  expect((await successor.finished).status).toBe(0);
  site.expectUndisturbed(await site.soundLog());
});
