import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { ServerConfiguration } from "../../actors/nats/server-configuration.ts";
import { runMission } from "../../actors/run-mission.ts";
import { onDemand } from "../../src/planners/on-demand/planners.ts";
import { mapOf } from "../harness/pictures.ts";
import { freePort, start } from "./processes.ts";
import { scratchFolder, test, testServer } from "./scope.ts";
import { mission, readLog } from "./site.ts";

const map = mapOf("0..");
const cover = (url: string) => runMission({ map, starts: map.starts, planner: onDemand, mission }, { nats: { url } });

function holdsPlainText(store: string) {
  const blocks = readdirSync(store, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".blk"));
  expect(blocks.length).toBeGreaterThan(0);
  return blocks.some((name) => readFileSync(join(store, name)).includes("mission-started"));
}

test("a cipher and key keep the log off the disk in plain text, and the store opens with that key alone", async () => {
  const store = scratchFolder();
  const withKey = (key: string) => ({ store, configuration: `jetstream {\n  cipher: aes\n  key: "${key}"\n}` });
  const server = await testServer(withKey("right"));
  await cover(server.url);
  await server.stop();
  expect(holdsPlainText(store)).toBe(false);
  for (const options of [{ store }, withKey("wrong")])
    await expect(testServer(options)).rejects.toThrow("is encrypted");
  expect((await readLog(await testServer(withKey("right")))).length).toBeGreaterThan(2);
  const plain = scratchFolder();
  await cover((await testServer({ store: plain })).url);
  expect(holdsPlainText(plain)).toBe(true);
});

test("covey server takes its port, store and key from a configuration, as an editor on Windows saves JSON", async () => {
  const [store, port, file] = [scratchFolder(), await freePort(), join(scratchFolder(), "nats.conf")];
  const json = JSON.stringify({ listen: `127.0.0.1:${port}`, JetStream: { store_dir: store, key: "KEY" } }, null, 2);
  writeFileSync(file, `\uFEFF${json.replace('"KEY"', "$STORE_KEY").replaceAll("\n", "\r\n")}`, "utf16le");
  const server = start(["server", "--config", file, "--json"], { STORE_KEY: "secret", XDG_DATA_HOME: scratchFolder() });
  const said = JSON.parse((await server.says(/^\{.*\}$/m))[0]);
  expect(said).toMatchObject({ url: `nats://127.0.0.1:${port}`, store });
  await cover(said.url);
  await server.kill("SIGTERM");
  expect(holdsPlainText(store)).toBe(false);
});

const refusals = [
  ["jetstream { cipher: aes }", ':1: cannot honour "cipher": the "key" is missing'],
  ['jetstream {\n  key: ""\n}', ':2: cannot honour "key"'],
  ["jetstream { key: $COVEY_TEST_UNSET }", ':1: cannot honour "key"'],
  ["jetstream { key: a }\n# more\nJetStream { domain: b }", ':3: cannot honour "jetstream": the server would drop'],
  [
    "jetstream { key: a }\njetstream: enabled",
    ':2: cannot honour "jetstream": the server would drop the one in line 1',
  ],
  ["authorization { token: a }\nauthorization { timeout: 2 }", ':2: cannot honour "authorization"'],
  ["jetstream: disabled", "must be enabled"],
  ["jetstream { enabled: false }", 'cannot honour "enabled"'],
  ["JS { key: a }\njetstream: $JS", "not in a variable"],
  ["cluster {\n  include ./routes.conf\n}", ':2: cannot honour "include"'],
  ['log_file: "nats.log"', 'cannot honour "log_file"'],
];

test("a setting that cannot be honoured is refused by name", () => {
  for (const [text, message] of refusals) expect(() => new ServerConfiguration(text), text).toThrow(message);
});

test("an option wins over the configuration with a notice, and the configuration over a default", () => {
  const text = '# port: 1\nP = 4300; tls { host: "a}" } // host: b\nport $P\njetstream { store_dir: "/a b" }';
  const configuration = new ServerConfiguration(text, "x.conf");
  const notices: string[] = [];
  expect(configuration.place({})).toEqual({ port: 4300, store: "/a b" });
  expect(configuration.place({ port: 5, store: "/a b" }, (line) => notices.push(line))).toMatchObject({ port: 5 });
  expect(notices).toEqual(['x.conf:3: the port in "port" is not used: another was asked for']);
  expect(new ServerConfiguration('listen: "[::1]:4300"').place({})).toEqual({ host: "::1", port: 4300 });
  const open = new ServerConfiguration("listen: 0.0.0.0:4300");
  expect(open.place({}, (line) => notices.push(line))).toEqual({ port: 4300 });
  expect(notices[1]).toContain('the host in "listen" is not used: give it as --host');
});

test("every write is synced, unless the configuration says otherwise and is warned", () => {
  const notices: string[] = [];
  const synced = (text: string) => new ServerConfiguration(text).textWith("/s", true, (line) => notices.push(line));
  const own = 'store_dir: "/s", sync_interval: always,';
  expect(synced("debug: off")).toBe(`debug: off\njetstream { ${own} }\n`);
  expect(synced("jetstream: enabled # on")).toBe(`jetstream: { ${own} } # on\n`);
  expect(synced("jetstream {\nstore: a }")).toBe('jetstream { sync_interval: always, \nstore: "/s" }\n');
  expect(notices).toEqual([]);
  expect(synced('jetstream {sync: "2m"}')).toBe('jetstream { store_dir: "/s", sync: "2m"}\n');
  expect(notices.join()).toContain("a power cut may lose");
});

test("a setting that the server does not know is named", async () => {
  await expect(testServer({ configuration: "jetstream {\n  chiper: aes\n}" })).rejects.toThrow(
    'line 2 of its configuration is not valid: this nats-server has no setting "chiper"',
  );
});
