import { execFile, spawnSync } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { nkeys } from "nats";

export const hasOpenssl = spawnSync("openssl", ["version"]).status === 0;

/** A self-signed certificate for one address, which is its own authority. */
export async function makeCertificate(folder: string, name: string, address = "IP:127.0.0.1") {
  const [cert, key] = [join(folder, `${name}.pem`), join(folder, `${name}.key`)];
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2".split(" ");
  const names = ["-subj", `/CN=${name}`, "-addext", `subjectAltName=${address}`];
  // Tests beside this one would time out while it blocked.
  await promisify(execFile)("openssl", [...request, ...names, "-out", cert, "-keyout", key]);
  return { cert, key };
}

export function makeSeed() {
  const user = nkeys.createUser();
  return { user, seed: Buffer.from(user.getSeed()).toString(), publicKey: user.getPublicKey() as string };
}

type KeyPair = { getPublicKey(): string; sign(data: Uint8Array): Uint8Array };

function signedClaims(issuer: KeyPair, subject: KeyPair, nats: object) {
  const claims = { iat: 1, iss: issuer.getPublicKey(), sub: subject.getPublicKey(), nats: { ...nats, version: 2 } };
  const parts = [{ typ: "JWT", alg: "ed25519-nkey" }, claims];
  const text = parts.map((part) => Buffer.from(JSON.stringify(part)).toString("base64url")).join(".");
  return `${text}.${Buffer.from(issuer.sign(Buffer.from(text))).toString("base64url")}`;
}

/** A server configuration with an operator and an account, and the .creds file of a user of that account. */
export function makeOperator() {
  const [operator, system, account] = [nkeys.createOperator(), nkeys.createAccount(), nkeys.createAccount()];
  const { user, seed } = makeSeed();
  const unlimited = { subs: -1, data: -1, payload: -1 };
  const limits = { ...unlimited, conn: -1 };
  const storage = { disk_storage: -1, streams: -1 };
  const configuration = `
    operator: "${signedClaims(operator, operator, { type: "operator" })}"
    system_account: "${system.getPublicKey()}"
    resolver: MEMORY
    resolver_preload {
      ${system.getPublicKey()}: "${signedClaims(operator, system, { type: "account", limits })}"
      ${account.getPublicKey()}: "${signedClaims(operator, account, { type: "account", limits: { ...limits, ...storage } })}"
    }`;
  const block = (name: string, text: string) => `-----BEGIN ${name}-----\n${text}\n------END ${name}------\n\n`;
  const token = signedClaims(account, user, { type: "user", ...unlimited });
  return { configuration, credentials: block("NATS USER JWT", token) + block("USER NKEY SEED", seed) };
}
