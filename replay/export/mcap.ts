import { FrameTransform, Grid, PosesInFrame, SceneUpdate } from "@foxglove/schemas/jsonschema.js";
import { type IWritable, McapWriter } from "@mcap/core";
import type { Frame } from "../../src/frame.ts";
import type { Batches, MissionSettings } from "../../src/log/events.ts";
import { gridMessage, posesMessage, sceneMessage, transformMessage } from "./foxglove.ts";
import { frameOf, worldPoseOf } from "./metres.ts";
import { type StepInContext, stepsOf } from "./trajectory.ts";

const schemasByTopic = {
  "/tf": FrameTransform,
  "/covey/grid": Grid,
  "/covey/poses": PosesInFrame,
  "/covey/robots": SceneUpdate,
};
type Topic = keyof typeof schemasByTopic;

/** In a larger fleet the numbers cannot be read, and would be most of the file. */
const mostNumberedRobots = 128;

/** An indexed MCAP file for Foxglove. Without a frame in the log or `cellMetres`, a cell is a metre. */
export async function* mcapOf(batches: Batches, cellMetres?: number): AsyncGenerator<Uint8Array> {
  const file = new Recording();
  let frame: Frame | undefined;
  let gridStep = Number.NEGATIVE_INFINITY;
  let last: StepInContext | undefined;
  for await (const current of stepsOf(batches)) {
    const { step, state } = current;
    const placed = frame ?? frameOf(state, state.frame ? cellMetres : (cellMetres ?? 1));
    if (!frame) {
      await file.start(state.settings);
      await file.add("/tf", 0, transformMessage(placed));
    }
    [frame, last] = [placed, current];
    const poses = current.poses.map((pose) => pose && worldPoseOf(placed, state.settings, pose));
    await file.add("/covey/poses", step, posesMessage(step, poses));
    if (poses.length <= mostNumberedRobots) {
      await file.add("/covey/robots", step, sceneMessage(step, poses, frame, state.settings.model));
    }
    // The view is known only where a horizon ends.
    if (step === state.steps && step - gridStep >= stepsPerGrid(state.settings)) {
      await file.add("/covey/grid", step, gridMessage(step, state.view, frame));
      gridStep = step;
    }
    yield* file.drain();
  }
  if (!frame || !last) return;
  if (gridStep < last.step) await file.add("/covey/grid", last.step, gridMessage(last.step, last.state.view, frame));
  await file.end();
  yield* file.drain();
}

/** A grid message holds every cell, so a large one is written less often: about as many bytes as the poses take. */
function stepsPerGrid({ width, height, robots }: MissionSettings): number {
  return Math.ceil((width * height) / Math.max(4096, 16 * robots));
}

/** An MCAP writer whose bytes are fetched, so that the consumer sets the pace. */
class Recording {
  #pending: Uint8Array[] = [];
  #written = 0n;
  readonly #channels = new Map<Topic, number>();
  readonly #writable: IWritable = {
    position: () => this.#written,
    write: async (bytes) => {
      // The writer uses its buffer again.
      this.#pending.push(bytes.slice());
      this.#written += BigInt(bytes.length);
    },
  };
  readonly #writer = new McapWriter({ writable: this.#writable });

  async start({ mission, model, planner, robots }: MissionSettings): Promise<void> {
    await this.#writer.start({ profile: "", library: "covey" });
    const metadata = new Map(Object.entries({ mission, model, planner: planner.name, robots: String(robots) }));
    await this.#writer.addMetadata({ name: "covey", metadata });
  }

  async add(topic: Topic, step: number, message: object): Promise<void> {
    const channelId = this.#channels.get(topic) ?? (await this.#register(topic));
    const time = BigInt(step) * 1_000_000_000n;
    await this.#writer.addMessage({
      channelId,
      sequence: step,
      logTime: time,
      publishTime: time,
      data: jsonBytes(message),
    });
  }

  end(): Promise<void> {
    return this.#writer.end();
  }

  drain(): Uint8Array[] {
    return this.#pending.splice(0);
  }

  async #register(topic: Topic): Promise<number> {
    const schema = schemasByTopic[topic];
    const schemaId = await this.#writer.registerSchema({
      name: schema.title,
      encoding: "jsonschema",
      data: jsonBytes(schema),
    });
    const channelId = await this.#writer.registerChannel({
      schemaId,
      topic,
      messageEncoding: "json",
      metadata: new Map(),
    });
    this.#channels.set(topic, channelId);
    return channelId;
  }
}

function jsonBytes(value: object): Uint8Array {
  return new TextEncoder().encode(JSON.stringify(value));
}
