import * as published from "@foxglove/schemas/jsonschema.js";
import zstd from "@foxglove/wasm-zstd";
import { McapIndexedReader, McapStreamReader } from "@mcap/core";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { mcapOf } from "../../replay/export/mcap.ts";
import { cellColours } from "../../replay/export/palette.ts";
import type { Batches } from "../../src/log/events.ts";
import { deployRobots } from "../../src/maps/deploy.ts";
import { generateMap } from "../../src/maps/generate.ts";
import { simulateLog } from "../../src/mission/simulate.ts";
import { onDemand } from "../../src/planners/on-demand/planners.ts";
import { collect, eventfulLog, joins, logOf, plan, turnedFrame, turningLog, view } from "./support.ts";

const ajv = new Ajv();
const decompressHandlers = { zstd: (bytes: Uint8Array, size: bigint) => zstd.decompress(bytes, Number(size)) };

/** Reads a file back through its index, checking its checksums and every message against the published schema. */
async function readBack(batches: Batches) {
  const bytes = Buffer.concat(await collect(mcapOf(batches)));
  const stream = new McapStreamReader({ validateCrcs: true, decompressHandlers });
  stream.append(bytes);
  while (stream.nextRecord());
  expect(stream.done()).toBe(true);
  const reader = await McapIndexedReader.Initialize({
    decompressHandlers,
    readable: {
      size: async () => BigInt(bytes.length),
      read: async (offset, length) => bytes.subarray(Number(offset), Number(offset + length)),
    },
  });
  const parse = (data?: Uint8Array) => JSON.parse(new TextDecoder().decode(data));
  const topics: Record<string, ReturnType<typeof parse>[]> = {};
  for await (const { channelId, data, logTime } of reader.readMessages()) {
    const channel = reader.channelsById.get(channelId);
    const schema = reader.schemasById.get(channel?.schemaId ?? 0);
    const definition = Object.values(published).find(({ title }) => title === schema?.name) ?? {};
    const message = parse(data);
    const topic = channel?.topic ?? "";
    if (!topics[topic]) {
      expect([channel?.messageEncoding, schema?.encoding, parse(schema?.data)]).toEqual([
        "json",
        "jsonschema",
        definition,
      ]);
      expect(ajv.validate(definition, {})).toBe(false);
    }
    expect(ajv.validate(definition, message), ajv.errorsText()).toBe(true);
    expect(BigInt((message.entities?.[0] ?? message).timestamp.sec) * 1_000_000_000n).toBe(logTime);
    topics[topic] = [...(topics[topic] ?? []), message];
  }
  return { topics, chunks: reader.chunkIndexes };
}

test("poses and the grid stand in the world frame, and the grid's first row is at the origin", async () => {
  const { topics } = await readBack(turningLog({ frame: turnedFrame }));
  expect(Object.keys(topics).sort()).toEqual([
    "/covey/goals",
    "/covey/grid",
    "/covey/paths",
    "/covey/poses",
    "/covey/robots",
    "/tf",
  ]);
  const quarterTurn = { x: 0, y: 0, z: expect.closeTo(Math.SQRT1_2), w: expect.closeTo(Math.SQRT1_2) };
  expect(topics["/covey/poses"].map(({ poses }) => poses)).toEqual([
    [{ position: { x: 9.75, y: 20.25, z: 0 }, orientation: quarterTurn }],
    [{ position: { x: 9.75, y: 20.75, z: 0 }, orientation: quarterTurn }],
    [{ position: { x: 9.75, y: 20.75, z: 0 }, orientation: { x: 0, y: 0, z: 1, w: 0 } }],
  ]);
  const grid = topics["/covey/grid"][1];
  expect([grid.timestamp.sec, grid.pose, grid.cell_size]).toEqual([
    2,
    { position: { x: 10, y: 20, z: 0 }, orientation: quarterTurn },
    { x: 0.5, y: 0.5 },
  ]);
  expect(grid.fields.map(({ name, offset }: { name: string; offset: number }) => name + offset).join()).toBe(
    "red0,green1,blue2,alpha3",
  );
  const data = Buffer.from(grid.data, "base64");
  const at = (column: number, row: number) =>
    `#${data.subarray(row * grid.row_stride + column * grid.cell_stride).toString("hex", 0, 4)}`;
  const { covered, obstacle, goal, keptOut, unexplored } = cellColours;
  expect([at(0, 0), at(2, 0), at(1, 1), at(3, 2), at(0, 2)]).toEqual(
    [covered, obstacle, goal, keptOut, unexplored].map((colour) => `${colour}ff`),
  );
  expect(data.length).toBe(48);
});

test("robots keep their numbers while others are missing", async () => {
  const { topics } = await readBack(eventfulLog());
  const labels = topics["/covey/robots"].map(({ entities }) =>
    entities[0].texts.map(({ text }: { text: string }) => text).join(),
  );
  expect(labels).toEqual(["0", "0,1", "1", "0,1"]);
});

test("a long mission spans chunks, has fewer grids than steps, and ends on a covered one", async () => {
  const map = generateMap({ kind: "open", width: 72, height: 58, seed: 0 });
  const log = [...simulateLog({ map, starts: deployRobots(map, 130, 0), planner: onDemand })].map(
    ({ events }) => events,
  );
  const { topics, chunks } = await readBack(log);
  const [grids, poses] = [topics["/covey/grid"], topics["/covey/poses"]];
  expect(chunks.length).toBeGreaterThan(1);
  expect(chunks.every(({ compressedSize, uncompressedSize }) => compressedSize * 8n < uncompressedSize)).toBe(true);
  expect(grids.length).toBeLessThan(poses.length * 0.6);
  expect([grids.at(-1).timestamp.sec, topics["/covey/robots"]]).toEqual([poses.length - 1, undefined]);
  const coloursAtEnd = Buffer.from(grids.at(-1).data, "base64").toString("hex").match(/.{8}/g) ?? [];
  expect(coloursAtEnd.filter((colour) => `#${colour}` === `${cellColours.covered}ff`).length).toBe(
    map.free.filter(Boolean).length,
  );
});

test.each([undefined, "continuous" as const])(
  "paths, goals and measured poses stand at their steps (%s)",
  async (timing) => {
    const frame = { cellMetres: 2, originX: 0, originY: 0, yaw: 0 };
    const path = { robot: 0, moves: "EES", goal: [2, 1] as const };
    const measured = [1, 3].map((done) => ({ done, x: done + 0.25, y: 4, z: 5, yaw: 0 }));
    const { topics } = await readBack(
      logOf(
        { frame, timing },
        [...joins(1, 0, 0, 0), ...joins(1, 1, 0, 2), { type: "horizon-planned", horizon: 1, length: 3, paths: [path] }],
        [{ ...view(2, 0, 3, 2, 1), measured }, plan(2, 1, { 1: "N" })],
        [view(3, 1, 1, 0, 1)],
      ),
    );
    const placeOf = ({ x, y }: { x: number; y: number }) => `${x},${y}`;
    const paths = topics["/covey/paths"].map(({ entities: [{ timestamp, lines }] }) => [
      timestamp.sec,
      ...lines.map(({ points }) => points.map(placeOf).join(" ")),
    ]);
    expect(paths).toEqual([
      [0, "1,5 5,5 5,3"],
      [3, "1,1 1,3"],
    ]);
    expect(topics["/covey/goals"][0].entities[0].spheres.map(({ pose }) => placeOf(pose.position))).toEqual(["5,3"]);
    expect(topics["/covey/measured/0"].map(({ timestamp, pose }) => [timestamp.sec, pose.position])).toEqual([
      [1, { x: 1.25, y: 4, z: 5 }],
      [3, { x: 3.25, y: 4, z: 5 }],
    ]);
    expect(topics["/covey/grid"].length).toBeGreaterThan(2);
  },
);
