import { DiscardPolicy, RetentionPolicy, StorageType, type StreamConfig } from "nats";
import { expect } from "vitest";
import { LogStream } from "../../actors/nats/log-stream.ts";
import { deleteMission } from "../../actors/nats/missions.ts";
import { openNewLog } from "../../actors/nats/stream-store.ts";
import { onDemand } from "../../src/planners/on-demand/planners.ts";
import { call } from "./call.ts";
import { until } from "./processes.ts";
import { atEnd, test, testServer } from "./scope.ts";
import { connect, eventsOf, hall, mission, siteOf, subjects, twoRooms } from "./site.ts";

async function streamsAt(url: string) {
  return (await (await connect({ url })).connection.jetstreamManager()).streams;
}

test("after the server was frozen, processes exit as soon as they are done", async () => {
  const server = await testServer();
  const site = siteOf(twoRooms, server.url);
  const coordinator = site.coordinator();
  await coordinator.says(/waiting for robots 0-1 to join/);
  process.kill(server.pid, "SIGSTOP");
  atEnd(() => void process.kill(server.pid, "SIGCONT"));
  // A socket that is left open keeps its process alive for as long as the server stays frozen.
  const [status, robot] = [site.process("status"), site.robot("0")];
  await robot.says(/waiting for a NATS server/);
  expect((await robot.kill("SIGINT")).status).toBe(1);
  expect(await status).toMatchObject({ status: 2, text: expect.stringContaining("no NATS server answers") });
  await coordinator.says(/waiting for the log of mission site .*frozen/);
  await coordinator.says(/lost NATS/);
  expect(await coordinator.kill("SIGINT")).toMatchObject({ status: 1, text: expect.stringContaining("is not over") });
});

test("a full store ends the coordinator with the cause and the remedy, after which the mission goes on", async () => {
  const notices: string[] = [];
  const configuration = "jetstream { max_file_store: 200000 }";
  const { url } = await testServer({ configuration, onNotice: (line) => notices.push(line) });
  const old = new LogStream(await connect({ url }), "old");
  await old.create();
  await old.write({ writer: "old", index: 1, count: 2, data: Buffer.alloc(195_000) }, 0);
  const site = siteOf(hall, url);
  const fleet = await site.fleet();
  const ending = fleet.finish();
  await expect(site.coordinate().finished).rejects.toThrow(
    /cannot write the log of mission site .*\(insufficient resources\); its store is full: delete an old mission/,
  );
  await until(() => notices.some((line) => /^nats-server: .*limits exceeded.*the store is full/.test(line)));
  await deleteMission({ url }, "old");
  expect((await site.coordinate().finished).covered).toBe(site.cells);
  expect(await ending).toEqual(["complete", "complete", "complete"]);
  site.expectUndisturbed(await site.soundLog());
});

test("a stream that would lose a part of the log is refused, with the setting", async () => {
  const { url } = await testServer();
  const [streams, link] = [await streamsAt(url), await connect({ url })];
  const site = siteOf(twoRooms, url);
  const cases: [Partial<StreamConfig>, string][] = [
    [{ max_msgs: 20 }, "max_msgs 20"],
    [{ max_msgs_per_subject: 20 }, "max_msgs_per_subject 20"],
    [{ max_age: 3600e9 }, "max_age 3600 s"],
    [{ max_bytes: 9000 }, "max_bytes 9000 and discard old"],
    [{ max_msg_size: 500 }, "max_msg_size 500"],
    [{ retention: RetentionPolicy.Interest }, "retention interest"],
    [{ storage: StorageType.Memory }, "storage memory"],
    [{ no_ack: true }, "no_ack"],
    [{ subjects: ["covey.site.>"] }, "subjects covey.site.> in place of covey.site.log"],
  ];
  for (const [settings, named] of cases) {
    await streams.add({ name: subjects.stream, subjects: [subjects.log], ...settings });
    await expect(site.coordinate().finished).rejects.toThrow(`as it has ${named};`);
    await expect(openNewLog(link, mission)).rejects.toThrow(`as it has ${named};`);
    await streams.delete(subjects.stream);
  }
  await streams.add({ name: "ALL", subjects: ["covey.>"] });
  await expect(site.coordinate().finished).rejects.toThrow("another stream takes this mission's subjects");
  await streams.delete("ALL");
  await streams.add({ name: subjects.stream, subjects: [subjects.log], max_bytes: 1e6, discard: DiscardPolicy.New });
  const coordinator = site.coordinate({ replicas: 3 });
  expect(await (await site.fleet()).finish()).toEqual(["complete", "complete"]);
  expect(coordinator.said()).toContain("keeps 1 replica, not 3");
});

test("a limit that is set in the middle of a mission stops it, and readers name it", async () => {
  const { url } = await testServer();
  const site = siteOf(hall, url);
  const coordinator = site.coordinate();
  await (await site.fleet()).advance(10);
  await (await streamsAt(url)).update(subjects.stream, { max_msgs: 2, discard: DiscardPolicy.Old });
  await expect(coordinator.finished).rejects.toThrow("as it has max_msgs 2");
  await expect(site.log()).rejects.toThrow(/gone from the stream; .* as it has max_msgs 2/);
});

test("a subscriber to covey.> does not pass for a coordinator, even if it answers", async () => {
  const { url } = await testServer();
  const site = siteOf(hall, url);
  const { connection } = await connect({ url });
  connection.subscribe("covey.*.status", { callback: (_, message) => void message.respond("{}") });
  connection.subscribe("covey.>", { callback: () => undefined });
  await connection.flush();
  const first = site.coordinate({ takeoverMs: 600_000 });
  const fleet = await site.fleet();
  await fleet.advance(5);
  expect(first.said()).toBe("");
  expect((await site.command("status", "--json")).json().coordinator).toBe("running");
  await first.kill();
  const second = site.coordinate({ takeoverMs: 100 });
  expect(await fleet.finish()).toEqual(["complete", "complete", "complete"]);
  expect(second.said()).toMatch(/^something listens to mission site and does not answer.*\ncontinuing mission/);
});

test("a coordinator that takes over with another revision of the planner records that", async () => {
  const site = siteOf(hall, (await testServer()).url);
  const fleet = await site.fleet();
  const next = { ...onDemand, revision: onDemand.revision + 1 };
  for (const planner of [onDemand, onDemand, next]) {
    const coordinator = site.coordinate({ planner });
    await site.statusWhen(Boolean);
    await site.command("pause");
    await site.command("resume");
    await fleet.advance(3);
    await coordinator.kill();
  }
  expect(eventsOf(await site.log(), "coordinator-started").map(({ revision }) => revision)).toEqual([
    undefined,
    next.revision,
  ]);
});

test("covey missions lists each mission with its state and size, and deletes one that nobody runs", async () => {
  const { url } = await testServer();
  const missions = (...args: string[]) => call(["missions", "--nats", url, ...args]);
  expect((await missions()).text).toBe("This server holds no mission.\n");
  const site = siteOf(twoRooms, url);
  const done = site.coordinate();
  await (await site.fleet()).finish();
  await done.finished;
  const pause = (id: string) => until(async () => (await call(["pause", "--nats", url, "--mission", id])).status === 0);
  const left = site.coordinate({ mission: "left" });
  await pause("left");
  await left.kill();
  site.coordinate({ mission: "live" });
  await pause("live");
  const link = await connect({ url });
  await new LogStream(link, "blank").create();
  const broken = new LogStream(link, "broken");
  await broken.create();
  await broken.write({ writer: "other", index: 1, count: 1, data: Buffer.from("{}\n{}\n") }, 0);
  await (await streamsAt(url)).add({ name: "ORDERS", subjects: ["orders"] });
  const listed = (await missions("--json")).json().missions;
  expect(listed).toMatchObject([
    { mission: "site", status: "complete" },
    { mission: "left", status: "paused", coordinator: "absent" },
    { mission: "live", status: "paused", coordinator: "running" },
    { mission: "blank", status: "empty", bytes: 0 },
    { mission: "broken", status: "unreadable", problem: expect.stringContaining("mission broken:1") },
  ]);
  expect(listed[0].bytes).toBeGreaterThan(JSON.stringify(await site.log()).length * 0.9);
  expect((await missions()).text).toMatch(/^left +paused, no coordinator +0\.\d kB +20\d\d-/m);
  expect(await missions("--delete", "live")).toMatchObject({ status: 1, text: expect.stringContaining("covey abort") });
  expect(await missions("--delete", "none")).toMatchObject({ status: 2, text: expect.stringContaining("no mission") });
  for (const id of ["site", "left", "broken"])
    expect((await missions("--delete", id)).text).toContain("Deleted mission");
  expect((await missions("--json")).json().missions).toMatchObject([{ mission: "live" }, { mission: "blank" }]);
});
