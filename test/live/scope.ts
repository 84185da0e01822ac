import { AsyncLocalStorage } from "node:async_hooks";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test as anyTest, type TestContext } from "vitest";
import { type ServerOptions, startServer } from "../../actors/nats/server.ts";

const current = new AsyncLocalStorage<TestContext>();

/**
 * Live tests mostly wait for real timeouts, so those of a file run side by side. Vitest's own `onTestFinished`, and
 * the harness that uses it, cannot tell such tests apart; what is here can.
 */
export function test(name: string, body: () => unknown, { skip = false } = {}) {
  anyTest.concurrent(name, { skip }, (context) => current.run(context, body));
}

export const atEnd: TestContext["onTestFinished"] = (work) => (current.getStore() as TestContext).onTestFinished(work);

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "covey-test-"));
  atEnd(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** A real NATS server on loopback. */
export async function testServer(options: ServerOptions = {}) {
  const server = await startServer(options);
  atEnd(() => server.stop());
  return server;
}
