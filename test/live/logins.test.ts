import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { NatsLink } from "../../actors/nats/link.ts";
import { openNewLog } from "../../actors/nats/stream-store.ts";
import { natsAccessOf } from "../../cli/options/nats.ts";
import { call } from "./call.ts";
import { hasOpenssl, makeCertificate, makeOperator, makeSeed } from "./keys.ts";
import { run } from "./processes.ts";
import { scratchFolder, test, testServer } from "./scope.ts";
import { connect, mission } from "./site.ts";

const secret = "s3cret-w0rd";
const oneUser = `authorization { users: [{ user: ann, password: "${secret}" }] }`;

function fileOf(content: string | Buffer) {
  const path = join(scratchFolder(), "file");
  writeFileSync(path, content);
  return path;
}

/** Gets in and makes a stream, as a coordinator would. */
async function enter(url: string, options = {}) {
  return (await openNewLog(await connect(await natsAccessOf(url, options)), mission)).probe();
}

test("a password comes from a login file as any editor saves it, from the URL or from the environment", async () => {
  const { url } = await testServer({ configuration: oneUser });
  const login = `\uFEFFUser: ann\r\n\r\nPassword: ${secret} \r\n`;
  for (const encoding of ["utf8", "utf16le"] as const) {
    expect(await enter(url, { creds: fileOf(Buffer.from(login, encoding)) })).toBe("probed");
  }
  expect(await enter(url.replace("//", `//ann:${secret}@`))).toBe("probed");
  const status = await run(["status", "--nats", url, "--mission", "none"], { NATS_USER: "ann", NATS_PASSWORD: secret });
  expect(status.text).toContain("holds no mission none");
});

test("a token, an NKey seed and a .creds file each get in, and a wrong one does not", async () => {
  const { url } = await testServer({ configuration: `authorization { token: "${secret}" }` });
  expect(await enter(url.replace("//", `//${secret}@`))).toBe("probed");
  await expect(enter(url.replace("//", "//wrong@"))).rejects.toThrow("refuses these credentials");
  const { seed, publicKey } = makeSeed();
  const operator = makeOperator();
  for (const [configuration, right, wrong] of [
    [`authorization { users: [{ nkey: ${publicKey} }] }`, `${seed}\n`, makeSeed().seed],
    [operator.configuration, operator.credentials.replaceAll("\n", "\r\n"), makeOperator().credentials],
  ]) {
    const server = await testServer({ configuration });
    expect(await enter(server.url, { creds: fileOf(right) })).toBe("probed");
    await expect(enter(server.url, { creds: fileOf(wrong) })).rejects.toThrow("refuses these credentials");
  }
});

test(
  "TLS checks the server's authority and address, and can present a certificate",
  async () => {
    const folder = scratchFolder();
    const [own, client] = [await makeCertificate(folder, "server"), await makeCertificate(folder, "client")];
    const tls = ({ cert, key }: typeof own, more = "") => `tls { cert_file: "${cert}", key_file: "${key}"\n${more} }`;
    const { url } = await testServer({ configuration: tls(own, `ca_file: "${client.cert}", verify: true`) });
    expect(await enter(url, { tlsCa: own.cert, tlsCert: client.cert, tlsKey: client.key })).toBe("probed");
    await expect(NatsLink.connect(await natsAccessOf(url, { tlsCa: own.cert }))).rejects.toThrow(/certificate/);
    await expect(enter(url, { tlsCa: client.cert })).rejects.toThrow("give its certificate authority with --tls-ca");
    const misnamed = await makeCertificate(folder, "misnamed", "DNS:localhost");
    const other = await testServer({ configuration: tls(misnamed) });
    await expect(enter(other.url, { tlsCa: misnamed.cert })).rejects.toThrow("does not match certificate");
    const plain = await testServer();
    await expect(enter(plain.url.replace("nats:", "tls:"))).rejects.toThrow("does not offer TLS");
    const pem = readFileSync(client.key, "utf8");
    await expect(enter(url, { tlsCert: client.cert, tlsKey: pem })).rejects.toThrow("not its content");
  },
  { skip: !hasOpenssl },
);

test("no error and no help text shows a secret", async () => {
  const { url } = await testServer({ configuration: "authorization { user: ann, password: other }" });
  const withLogin = url.replace("//", `//ann:${secret}@`);
  const { seed } = makeSeed();
  const damaged = `${seed.slice(0, -4)}AAAA`;
  const status = ["status", "--mission", mission, "--nats"];
  const config = fileOf(`authorization {\n  password: "${secret}" ${secret} }{\n`);
  const cases: [args: string[], message: string, env?: Record<string, string>][] = [
    [[...status, withLogin], "refuses these credentials"],
    [[...status, `${withLogin}/${secret}`], "must look like nats://host"],
    [[...status, url, `--nast=${withLogin}`], "unknown option"],
    [[...status, url, "--creds", fileOf(secret)], 'expected "user: ..."'],
    [[...status, url, "--creds", fileOf(damaged)], "NATS at"],
    [[...status, url], "not its content", { NATS_CREDS: seed }],
    [["verify", withLogin], "goes after --nats"],
    [["robot", "--help"], "NATS_CREDS", { NATS_CREDS: seed, NATS_PASSWORD: secret, NATS_TOKEN: secret }],
    [["server", "--port", "0", "--store", scratchFolder(), "--config", config], "of its configuration is not valid"],
  ];
  for (const [args, message, env] of cases) {
    const { text } = await (env || args[0] === "server" ? run(args, env) : call(args));
    expect(text).toContain(message);
    expect(text).not.toMatch(new RegExp(`${secret}|${seed.slice(0, 20)}`));
  }
});

// The server takes only the usual spellings for loopback. This one is loopback too, so a failure here exposes nothing.
const host = "::ffff:127.0.0.1";

test("the server refuses to listen beyond loopback unless a stranger is kept out", async () => {
  const refusal = "anyone could steer the robots";
  const command = await run(["server", "--port", "0", "--store", scratchFolder(), "--host", host]);
  expect(command).toMatchObject({ status: 2, text: expect.stringContaining(refusal) });
  for (const configuration of ["", "# authorization { }", `${oneUser}\nno_auth_user: ann`]) {
    await expect(testServer({ host, configuration }), configuration).rejects.toThrow(refusal);
  }
  expect((await testServer({ host, configuration: oneUser })).url).toContain(host);
  expect((await testServer()).url).toMatch(/^nats:\/\/127\.0\.0\.1:/);
});

test(
  "TLS alone does not count as a login",
  async () => {
    const { cert, key } = await makeCertificate(scratchFolder(), "server");
    const tls = `tls { cert_file: "${cert}", key_file: "${key}" }`;
    await expect(testServer({ host, configuration: tls })).rejects.toThrow("anyone could steer the robots");
    expect((await testServer({ host, configuration: `${tls}\n${oneUser}` })).url).toMatch(/^tls:/);
  },
  { skip: !hasOpenssl },
);
