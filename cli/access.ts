import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Command } from "commander";
import { rolesOf, serverConfiguration } from "../actors/nats/permissions.ts";
import { fileFailure, readInputText } from "../files/read-input.ts";
import { InputError, inputErrorAt } from "../src/errors.ts";
import { robotsOption } from "./options/mission.ts";
import { parseMissionId } from "./options/nats.ts";
import { formatRows, printResult } from "./terminal/print.ts";

interface Options {
  readonly mission: string;
  readonly robots: number;
  readonly out: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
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
    .option("--force", "replace the files of an earlier call, and so their passwords")
    .option("--json", "print the files' paths as JSON")
    .action(writeAccess);
}

async function writeAccess({ mission, robots, out, tlsCert, tlsKey, force, json }: Options): Promise<void> {
  if (!tlsCert !== !tlsKey) throw new InputError("--tls-cert and --tls-key go together");
  const tls = tlsCert && tlsKey ? { cert: resolve(tlsCert), key: resolve(tlsKey) } : undefined;
  // A wrong path is better found now than when the server starts.
  for (const file of Object.values(tls ?? {})) await readInputText(file);
  const logins = rolesOf(mission, robots).map((role) => ({ ...role, password: randomBytes(24).toString("hex") }));
  const files = [
    [join(out, "server.conf"), serverConfiguration(logins, tls)],
    ...logins.map(({ user, password }) => [join(out, `${user}.login`), `user: ${user}\npassword: ${password}\n`]),
  ];
  const taken = force ? undefined : files.find(([path]) => existsSync(path));
  if (taken) throw inputErrorAt(taken[0], undefined, "this file exists; give another folder, or --force to replace it");
  try {
    mkdirSync(out, { recursive: true, mode: 0o700 });
    for (const [path, text] of files) {
      // Only a new file gets the mode.
      rmSync(path, { force: true });
      writeFileSync(path, text, { mode: 0o600 });
    }
  } catch (error) {
    throw inputErrorAt(out, undefined, `cannot write here: ${fileFailure(error)}`);
  }
  const usage = formatRows([
    ["covey server", `--config ${join(out, "server.conf")} --host ADDRESS`],
    ["covey coordinator", `--creds ${join(out, "coordinator.login")}`],
    ["covey robot", `--creds ${join(out, "robot-{id}.login")}`],
    ["covey pause, resume, abort", `--creds ${join(out, "operator.login")}`],
    ["covey status, inspect, replay", `--creds ${join(out, "viewer.login")}`],
  ]);
  printResult(
    json,
    { files: files.map(([path]) => path) },
    () => `Wrote the files of mission ${mission}. Use them so:\n${usage}`,
  );
}
