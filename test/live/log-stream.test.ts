import { expect } from "vitest";
import { LogStream } from "../../actors/nats/log-stream.ts";
import { openNewLog, StreamStore } from "../../actors/nats/stream-store.ts";
import { emptyLog, sealBatch } from "../../src/log/chain.ts";
import { simulateLog } from "../../src/mission/simulate.ts";
import { onDemand } from "../../src/planners/on-demand/planners.ts";
import { mapOf } from "../harness/pictures.ts";
import { until } from "./processes.ts";
import { test, testServer } from "./scope.ts";
import { connect, hall, mission, readLog, siteOf, subjects } from "./site.ts";

const map = mapOf(hall);
const [opening, firstPlan] = simulateLog({ map, starts: map.starts, planner: onDemand, mission });

test("batches larger than the payload limit are split, and one torn by a crash is passed over", async () => {
  const { url } = await testServer({ configuration: "max_payload: 1024" });
  const site = siteOf(hall, url);
  const fleet = await site.fleet();
  const first = site.coordinate();
  await fleet.advance(10);
  await first.kill();
  const link = await connect({ url });
  const stream = new LogStream(link, mission);
  const torn = { writer: "crashed", index: 1, count: 2, data: Buffer.from('{"seq":99,"type":"view-rep') };
  await stream.persist(async () => stream.write(torn, (await stream.lastSequence()) as number));
  const earlier = await site.log();
  expect(Math.max(...earlier.map((batch) => JSON.stringify(batch).length))).toBeGreaterThan(1024);
  const second = site.coordinate();
  await fleet.finish();
  expect((await second.finished).status).toBe("complete");
  const log = await site.soundLog();
  expect(log.slice(0, earlier.length)).toEqual(earlier);
  site.expectUndisturbed(log);
});

test("a batch of megabytes comes back whole, with letters that straddle its parts", async () => {
  const { url } = await testServer();
  const store = await openNewLog(await connect({ url }), mission);
  const ending = sealBatch(opening.head, [
    { type: "mission-ended", status: "aborted", reason: "€".repeat(1_000_000), left: [] },
  ]);
  expect([await store.append(opening), await store.append(ending)]).toEqual(["stored", "stored"]);
  expect(JSON.stringify(await readLog({ url })) === JSON.stringify([opening.events, ending.events])).toBe(true);
});

test("of two writers that have read the same log, one is stored and the other fenced", async () => {
  const { url } = await testServer();
  const stream = new LogStream(await connect({ url }), mission);
  await stream.create();
  const stores = [new StreamStore(stream, 0), new StreamStore(stream, 0)];
  const outcomes = await Promise.all(stores.map((store) => store.append(sealBatch(emptyLog, [opening.events[0]]))));
  expect(outcomes.toSorted()).toEqual(["fenced", "stored"]);
  const loser = stores[outcomes.indexOf("fenced")];
  expect([await loser.probe(), await loser.append(firstPlan)]).toEqual(["fenced", "fenced"]);
  expect(await stream.lastSequence()).toBe(1);
});

test("a write whose acknowledgement is lost is not stored twice", async () => {
  const { url } = await testServer();
  class DeafStream extends LogStream {
    override async write(...args: Parameters<LogStream["write"]>) {
      await super.write(...args);
      throw new Error("TIMEOUT");
    }
  }
  const stream = new DeafStream(await connect({ url }), mission);
  await stream.create();
  const store = new StreamStore(stream, 0);
  expect([await store.append(opening), await store.append(firstPlan)]).toEqual(["stored", "stored"]);
  expect(await stream.lastSequence()).toBe(2);
});

test("a message that names no writer does not hide that another coordinator has written", async () => {
  const { url } = await testServer();
  const link = await connect({ url });
  const stream = new LogStream(link, mission);
  await stream.create();
  link.publish(subjects.log, "stray");
  await until(() => stream.lastSequence());
  expect(await new StreamStore(stream, 0).append(opening)).toBe("stored");
  expect(await new StreamStore(stream, 0).append(opening)).toBe("fenced");
  expect(await readLog({ url })).toHaveLength(1);
});

test("an answer past the payload limit becomes an error, and the link lives on", async () => {
  const link = await connect(await testServer({ configuration: "max_payload: 1024" }));
  link.serve(subjects.status, async (length) => "x".repeat(Number(length)));
  expect(await link.request(subjects.status, "2000", 60_000)).toEqual({ text: '{"error":"oversized"}' });
  expect(await link.request(subjects.status, "2", 60_000)).toEqual({ text: "xx" });
});

test("a link carries any text whole, and counts it against the payload limit in bytes", async () => {
  const link = await connect(await testServer({ configuration: "max_payload: 1024" }));
  const texts = ["", "Süd 東 🚁", "a\r\nPUB other 0\r\n\r\n", "é".repeat(512)];
  const heard: string[][] = [];
  link.subscribe(subjects.order("*"), (text, subject) => heard.push([subject, text]));
  for (const text of texts) link.publish(subjects.order(3), text);
  await until(() => heard.length === texts.length);
  expect(heard).toEqual(texts.map((text) => [subjects.order(3), text]));
  link.publish(subjects.order(3), "é".repeat(513));
  await expect(link.failed).rejects.toThrow(/does not take a message/);
});
