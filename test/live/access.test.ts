import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { LogStream } from "../../actors/nats/log-stream.ts";
import { subjectsOf } from "../../actors/subjects.ts";
import { natsAccessOf } from "../../cli/options/nats.ts";
import { call } from "./call.ts";
import { hasOpenssl, makeCertificate } from "./keys.ts";
import { startServerCommand, until } from "./processes.ts";
import { scratchFolder, test, testServer } from "./scope.ts";
import { connect, mission, siteOf, subjects, twoRooms } from "./site.ts";

async function writeAccess(...args: string[]) {
  const folder = join(scratchFolder(), "access");
  const command = ["access", "--mission", mission, "--robots", "2", "--out", folder, ...args];
  const written = await call(command);
  expect(written.status).toBe(0);
  const config = join(folder, "server.conf");
  const configuration = readFileSync(config, "utf8");
  const passwords = Array.from(configuration.matchAll(/password: "(\w+)"/g), (match) => match[1]);
  const login = (user: string) => join(folder, `${user}.login`);
  return { folder, command, written, config, configuration, passwords, login };
}

test("covey access writes private files with a password each, and replaces none unasked", async () => {
  const { folder, command, config, configuration, passwords } = await writeAccess();
  const files = readdirSync(folder).toSorted();
  expect(files.join(" ")).toBe("coordinator.login operator.login robot-0.login robot-1.login server.conf viewer.login");
  for (const file of files) expect(statSync(join(folder, file)).mode & 0o077).toBe(0);
  expect(new Set(passwords).size).toBe(5);
  expect(await call(command)).toMatchObject({ status: 2, text: expect.stringContaining("--force") });
  expect(readFileSync(config, "utf8")).toBe(configuration);
});

test("the server gives each role its own subjects and refuses the rest", async () => {
  const { configuration, login } = await writeAccess();
  const { url } = await testServer({ configuration });
  await expect(connect({ url })).rejects.toThrow("refuses these credentials, or needs some");
  const api = (call: string, stream = subjects.stream) => `$JS.API.STREAM.${call}.${stream}`;
  const readers = ["coordinator", "operator", "viewer"];
  const other = subjectsOf("other");
  const rights: [operation: "publish" | "subscribe", subject: string, allowed: string[]][] = [
    ["publish", subjects.report(0), ["robot-0"]],
    ["publish", subjects.report(1), []],
    ["publish", subjects.order(0), ["coordinator"]],
    ["publish", subjects.log, ["coordinator"]],
    ["publish", subjects.control, ["operator"]],
    ["publish", subjects.status, readers],
    ["publish", "_INBOX.operator.reply", ["coordinator"]],
    ["publish", api("INFO"), readers],
    ["publish", api("MSG.GET"), readers],
    ["publish", "$JS.API.STREAM.LIST", ["operator", "viewer"]],
    ["publish", api("CREATE"), ["coordinator"]],
    ["publish", api("UPDATE"), []],
    ["publish", api("DELETE"), []],
    ["publish", api("PURGE"), []],
    ["publish", api("MSG.DELETE"), []],
    ["publish", api("MSG.GET", other.stream), []],
    ["publish", other.report(0), []],
    ["publish", other.control, []],
    ["subscribe", subjects.order(0), ["robot-0", "operator", "viewer"]],
    ["subscribe", subjects.order(1), ["operator", "viewer"]],
    ["subscribe", subjects.report(1), readers],
    ["subscribe", subjects.log, ["operator", "viewer"]],
    ["subscribe", subjects.control, ["coordinator"]],
    ["subscribe", subjects.status, ["coordinator"]],
    ["subscribe", "_INBOX.coordinator.>", ["coordinator"]],
    ["subscribe", other.log, []],
    ["subscribe", ">", []],
  ];
  for (const user of ["robot-0", ...readers]) {
    const { connection } = await connect(await natsAccessOf(url, { creds: login(user) }));
    const denied: string[] = [];
    const statuses = connection.status();
    void (async () => {
      for await (const { permissionContext } of statuses) if (permissionContext) denied.push(permissionContext.subject);
    })();
    for (const [operation, subject] of rights) connection[operation](subject);
    // The server answers in order, so this last refusal ends the list.
    connection.publish("last");
    await until(() => denied.includes("last"));
    const expected = rights.filter(([, , allowed]) => !allowed.includes(user)).map(([, subject]) => subject);
    expect(denied, user).toEqual([...expected, "last"]);
  }
});

test(
  "a whole mission runs on those logins over TLS, and no password shows",
  async () => {
    const { cert, key } = await makeCertificate(scratchFolder(), "server");
    const { config, login, passwords, written } = await writeAccess("--tls-cert", cert, "--tls-key", key);
    const server = await startServerCommand(scratchFolder(), ["--port", "0", "--config", config]);
    expect(server.url).toMatch(/^tls:/);
    const site = siteOf(twoRooms, server.url, await natsAccessOf(server.url, { creds: login("viewer"), tlsCa: cert }));
    const as = (user: string) => ["--creds", login(user), "--tls-ca", cert];
    const coordinator = site.coordinator(...as("coordinator"));
    await coordinator.says(/waiting for robots 0-1 to join/);
    const refusals = await Promise.all([
      site.command("abort", ...as("viewer")),
      site.command("status", ...as("robot-0")),
      site.robot("1", ...as("robot-0")).finished,
    ]);
    for (const refusal of refusals) {
      expect(refusal).toMatchObject({ status: 2, text: expect.stringContaining("denies these credentials") });
    }
    const results = [
      await site.command("pause", ...as("operator")),
      await site.command("status", ...as("viewer")),
      await site.command("resume", ...as("operator")),
      await site.robot("0-1", ...as("robot-{id}")).finished,
      await coordinator.finished,
      await site.process("verify", ...as("viewer")),
    ];
    expect(results.map(({ status }) => status)).toEqual([0, 0, 0, 0, 0, 0]);
    const log = await site.soundLog();
    const shown = JSON.stringify([log, written, refusals, results, await server.kill("SIGTERM")]);
    expect(passwords.filter((password) => shown.includes(password))).toEqual([]);
  },
  { skip: !hasOpenssl },
);

test("a viewer can have JetStream's answer sent to the log's subject, where it is passed over", async () => {
  const { configuration, login } = await writeAccess();
  const { url } = await testServer({ configuration });
  const viewer = await natsAccessOf(url, { creds: login("viewer") });
  const site = siteOf(twoRooms, url, viewer);
  const coordinator = site.coordinate({ access: await natsAccessOf(url, { creds: login("coordinator") }) });
  await site.statusWhen(Boolean);
  const link = await connect(viewer);
  const stream = new LogStream(link, mission);
  await until(() => stream.lastSequence());
  for (const call of ["INFO", "MSG.GET"]) {
    const body = call === "INFO" ? "" : '{"seq":1}';
    link.connection.publish(`$JS.API.STREAM.${call}.${subjects.stream}`, body, { reply: subjects.log });
  }
  await until(async () => (await stream.lastSequence()) === 3);
  expect([(await stream.read(2))?.writer, (await stream.read(3))?.writer]).toEqual(["", ""]);
  expect((await site.robot("0-1", "--creds", login("robot-{id}")).finished).status).toBe(0);
  expect((await coordinator.finished).status).toBe("complete");
  site.expectUndisturbed(await site.soundLog());
});

test("a mission id cannot change the meaning of a subject", async () => {
  for (const id of ["", "a.b", "*", ">", "a b", "a\r\nb", "a\n", "$JS", "_INBOX", 'a"', "../a", "é", "a".repeat(65)]) {
    expect(() => subjectsOf(id), id).toThrow("cannot be a mission id");
  }
  expect(subjectsOf("Hall_2-b").report(3)).toBe("covey.Hall_2-b.robot.3.report");
  const folder = scratchFolder();
  expect((await call(["access", "--mission", "a.>", "--robots", "1", "--out", folder])).status).toBe(2);
  expect(readdirSync(folder)).toEqual([]);
});
