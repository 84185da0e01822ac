import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { createAccess } from "../../actors/nats/permissions.ts";
import { type InspectorOptions, startInspector } from "../../replay/inspector/server.ts";
import { covey, scratchFolder, startCovey } from "../harness/cli.ts";
import { testServer } from "../harness/nats.ts";

const pause = { type: "pause", mission: "m" };

async function serve(onCommand?: InspectorOptions["onCommand"]) {
  const inspector = await startInspector({ name: "m", batches: [], live: true, onCommand });
  onTestFinished(inspector.close);
  const { origin, hash } = new URL(inspector.url);
  const own = { origin, "covey-key": hash.replace("#key=", "") };
  const post = async (headers: Record<string, string>, command: object = pause) => {
    const response = await fetch(`${origin}/command`, { method: "POST", headers, body: JSON.stringify(command) });
    return [response.status, (await response.text()).trim()];
  };
  return { own, post };
}

test("a command needs the page's own origin and the printed key, and is checked", async () => {
  const received: unknown[] = [];
  const { own, post } = await serve(async (request) => received.push(request));
  const strangers = [
    { "covey-key": own["covey-key"] },
    { ...own, origin: "http://other.test" },
    { ...own, origin: "null" },
    { origin: own.origin },
    { ...own, "covey-key": "0".repeat(32) },
  ];
  for (const headers of strangers) expect((await post(headers))[0]).toBe(403);
  expect(await post(own, { type: "retire", mission: "m" })).toEqual([400, "This command is malformed."]);
  expect(received).toEqual([]);
  expect((await post(own))[0]).toBe(200);
  expect(received).toEqual([pause]);
});

test("an inspector without controls takes no command, and a refusal reaches the page", async () => {
  const watching = await serve();
  expect((await watching.post(watching.own))[0]).toBe(405);
  const refusing = await serve(() => Promise.reject(new Error("the mission is over")));
  expect(await refusing.post(refusing.own)).toEqual([409, "the mission is over"]);
});

test("--control needs a live mission and a login that may send commands", async () => {
  const { configuration, logins } = createAccess({ mission: "m", robots: 1 });
  const { url } = await testServer({ configuration });
  const as = (role: string) => {
    const path = join(scratchFolder(), "login");
    writeFileSync(path, `user: ${role}\npassword: ${logins.find(({ user }) => user === role)?.password}\n`);
    return ["inspect", "--nats", url, "--mission", "m", "--creds", path, "--control"];
  };
  const [viewer, ofFile, [address]] = await Promise.all([
    covey(...as("viewer")),
    covey("inspect", "mission.jsonl", "--control"),
    startCovey(as("operator")).printed(/http:\S+/),
  ]);
  expect(viewer).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("covey.m.control") });
  expect(ofFile).toMatchObject({ status: 2, stderr: expect.stringContaining("steers a live mission") });
  expect(address).toMatch(/#key=[0-9a-f]{32}$/);
});
