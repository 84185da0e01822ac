import { type Command, Option } from "commander";
import type { NatsAccess } from "../../actors/nats/access.ts";
import { subjectsOf } from "../../actors/subjects.ts";
import { readInputText } from "../../files/read-input.ts";
import { InputError } from "../../src/errors.ts";

export interface NatsOptions {
  readonly nats?: string;
  readonly mission?: string;
  readonly creds?: string;
  readonly tlsCa?: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
}

export interface MissionOptions extends NatsOptions {
  readonly nats: string;
  readonly mission: string;
}

export function parseMissionId(text: string): string {
  subjectsOf(withoutLogins(text));
  return text;
}

/** Adds --nats, --mission and the ways to log in. */
export function addNatsOptions(command: Command, isRequired: boolean): Command {
  const group = "NATS:";
  const options = [
    new Option("--nats <url>", "the server, or a cluster's servers with commas").makeOptionMandatory(isRequired),
    new Option("--mission <id>", "the mission's id").argParser(parseMissionId).makeOptionMandatory(isRequired),
    new Option("--creds <file>", 'a login from "covey access", a NATS .creds file or an NKey seed').env("NATS_CREDS"),
    new Option("--tls-ca <file>", "the authority that signed the server's certificate").env("NATS_CA"),
    new Option("--tls-cert <file>", "a client certificate").env("NATS_CERT"),
    new Option("--tls-key <file>", "its key").env("NATS_KEY"),
  ];
  for (const option of options) command.addOption(option.helpGroup(group));
  // The complaint about a mistyped option quotes its value.
  return command.configureOutput({ outputError: (text, write) => write(withoutLogins(text)) });
}

function withoutLogins(text: string): string {
  return text.replace(/(:\/\/|=)\S*@/g, "$1***@");
}

export async function natsAccessOf(url: string, options: NatsOptions): Promise<NatsAccess> {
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
