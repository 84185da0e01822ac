import { onTestFinished } from "vitest";
import { type ServerOptions, startServer } from "../../actors/nats/server.ts";

/** A real NATS server on loopback, stopped when the current test ends. */
export async function testServer(options: ServerOptions = {}) {
  const server = await startServer(options);
  onTestFinished(() => server.stop());
  return server;
}
