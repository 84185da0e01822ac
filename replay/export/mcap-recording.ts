import zstd from "@foxglove/wasm-zstd";
import { type IWritable, McapWriter } from "@mcap/core";
import type { MissionSettings } from "../../src/log/events.ts";

/** One of Foxglove's JSON Schemas. */
interface Schema {
  readonly title: string;
}

/** An MCAP writer whose bytes are fetched, so that the consumer sets the pace. */
export class McapRecording {
  #pending: Uint8Array[] = [];
  #written = 0n;
  readonly #channels = new Map<string, number>();
  readonly #schemas = new Map<Schema, number>();
  readonly #writable: IWritable = {
    position: () => this.#written,
    write: async (bytes) => {
      // The writer uses its buffer again.
      this.#pending.push(new Uint8Array(bytes));
      this.#written += BigInt(bytes.length);
    },
  };
  readonly #writer = new McapWriter({
    writable: this.#writable,
    compressChunk: (chunk) => ({ compression: "zstd", compressedData: zstd.compress(chunk) }),
  });

  async start({ mission, model, planner, robots }: MissionSettings): Promise<void> {
    await zstd.isLoaded;
    await this.#writer.start({ profile: "", library: "covey" });
    const metadata = new Map(Object.entries({ mission, model, planner: planner.name, robots: String(robots) }));
    await this.#writer.addMetadata({ name: "covey", metadata });
  }

  async add(topic: string, schema: Schema, step: number, message: object): Promise<void> {
    const channelId = this.#channels.get(topic) ?? (await this.#register(topic, schema));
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

  async #register(topic: string, schema: Schema): Promise<number> {
    const schemaId =
      this.#schemas.get(schema) ??
      (await this.#writer.registerSchema({ name: schema.title, encoding: "jsonschema", data: jsonBytes(schema) }));
    this.#schemas.set(schema, schemaId);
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
