import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { type Command, Option } from "commander";
import { createAccess } from "../actors/nats/permissions.ts";
import { fileFailure } from "../files/file-errors.ts";
import { readInputText } from "../files/read-input.ts";
import { InputError, inputErrorAt } from "../src/errors.ts";
import { plural } from "../src/plural.ts";
import { robotsOption } from "./options/mission.ts";
import { parseMissionId } from "./options/nats.ts";
import { formatRows, printResult } from "./terminal/print.ts";

interface Options {
  readonly mission: string;
  readonly robots: number;
  readonly out: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly admin?: boolean;
  readonly continueFrom?: string;
  readonly extend?: boolean;
  readonly force?: boolean;
  readonly json?: boolean;
}

export function register(program: Command): void {
  program
    .command("access")
    .description("write a server configuration and logins that give each party only its own subjects")
    .requiredOption("--mission <id>", "the mission's id", parseMissionId)
    .addOption(robotsOption("the size of the fleet").makeOptionMandatory())
    .requiredOption("--out <dir>", "the folder for server.conf and the logins")
    .option("--tls-cert <file>", "the server's certificate, to require TLS")
    .option("--tls-key <file>", "its key")
    .option("--admin", "also write a login that may delete any mission on the server")
    .option("--continue-from <id>", "let the coordinator read this earlier mission's log", parseMissionId)
    .addOption(
      new Option("--extend", "add the logins that the folder lacks, as for more robots, and keep the others").conflicts(
        ["force", "tlsCert", "tlsKey", "continueFrom"],
      ),
    )
    .option("--force", "replace the files of an earlier call, and so their passwords")
    .option("--json", "print the files' paths as JSON")
    .action(writeAccess);
}

async function writeAccess(options: Options): Promise<void> {
  const { mission, out, tlsCert, tlsKey, force, json } = options;
  if (!tlsCert !== !tlsKey) throw new InputError("--tls-cert and --tls-key go together");
  const tls = tlsCert && tlsKey ? { cert: resolve(tlsCert), key: resolve(tlsKey) } : undefined;
  // A wrong path is better found now than when the server starts.
  for (const file of Object.values(tls ?? {})) await readInputText(file);
  const name = join(out, "server.conf");
  const extend = options.extend ? { name, configuration: await readInputText(name) } : undefined;
  const { configuration, logins } = createAccess({ ...options, tls, extend });
  const files = [
    [name, configuration],
    ...logins.map(({ user, password }) => [join(out, `${user}.login`), `user: ${user}\npassword: ${password}\n`]),
  ];
  const taken = force || extend ? undefined : files.find(([path]) => existsSync(path));
  if (taken)
    throw inputErrorAt(
      taken[0],
      undefined,
      "this file exists; give --extend to add logins, --force to replace them all, or another folder",
    );
  try {
    mkdirSync(out, { recursive: true, mode: 0o700 });
    for (const [path, text] of files) {
      // Only a new file gets the mode.
      rmSync(`${path}.new`, { force: true });
      writeFileSync(`${path}.new`, text, { mode: 0o600 });
      renameSync(`${path}.new`, path);
    }
  } catch (error) {
    throw inputErrorAt(out, undefined, `cannot write here: ${fileFailure(error)}`);
  }
  const usage = formatRows([
    ["covey server", `--config ${join(out, "server.conf")} --host ADDRESS`],
    ["covey coordinator", `--creds ${join(out, "coordinator.login")}`],
    ["covey robot", `--creds ${join(out, "robot-{id}.login")}`],
    ["covey pause, retire, keep-out, …", `--creds ${join(out, "operator.login")}`],
    ["covey status, inspect, replay", `--creds ${join(out, "viewer.login")}`],
    ...(options.admin ? [["covey missions --delete", `--creds ${join(out, "admin.login")}`] as const] : []),
  ]);
  const added = `Added ${plural(logins.length, "login")} to ${name}. The server reads it when you start it again.`;
  printResult(json, { files: files.map(([path]) => path) }, () =>
    extend ? added : `Wrote the files of mission ${mission}. Use them so:\n${usage}`,
  );
}
