import { readInputText } from "../../files/read-input.ts";
import { InputError } from "../../src/errors.ts";
import type { NatsAccess } from "./access.ts";

/** Paths, as the command line's options of the same names take them. */
export interface AccessFiles {
  readonly creds?: string;
  readonly tlsCa?: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
}

/** Reads a login and certificates. Without `creds`, the login is NATS_USER and NATS_PASSWORD, or NATS_TOKEN. */
export async function loadNatsAccess(url: string, options: AccessFiles = {}): Promise<NatsAccess> {
  if (!options.tlsCert !== !options.tlsKey) throw new InputError("--tls-cert and --tls-key go together");
  const files = [options.tlsCa, options.tlsCert, options.tlsKey];
  // An error about a missing file would quote its name.
  if ([...files, options.creds].some((file) => /-----BEGIN|password:|^\s*SU[A-Z2-7]{56}\s*$/.test(file ?? ""))) {
    throw new InputError("--creds, --tls-* and their NATS_* variables take the path of a file, not its content");
  }
  const [ca, cert, key] = await Promise.all(files.map((file) => (file ? readInputText(file) : undefined)));
  const { NATS_USER: user, NATS_PASSWORD: password, NATS_TOKEN: token } = process.env;
  const login = options.creds ? await readLogin(options.creds) : { user, password, token };
  return { url, ...login, tls: ca || cert ? { ca, cert, key } : undefined };
}

/** No error quotes the file, which is a secret. */
async function readLogin(file: string): Promise<Pick<NatsAccess, "user" | "password" | "credentials">> {
  const text = (await readInputText(file)).trim();
  if (text.includes("BEGIN NATS USER JWT") || /^SU[A-Z2-7]{56}$/.test(text)) return { credentials: text };
  const [user, password] = ["user", "password"].map(
    (key) => new RegExp(`^\\s*${key}\\s*[:=]\\s*(.*\\S)\\s*$`, "im").exec(text)?.[1],
  );
  if (user && password) return { user, password };
  throw new InputError(`${file}: expected "user: ..." and "password: ..." lines, a NATS .creds file or an NKey seed`);
}
