import { type Command, Option } from "commander";
import type { AccessFiles } from "../../actors/nats/load-access.ts";
import { subjectsOf } from "../../actors/subjects.ts";

export { loadNatsAccess as natsAccessOf } from "../../actors/nats/load-access.ts";

export interface NatsOptions extends AccessFiles {
  readonly nats?: string;
  readonly mission?: string;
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
  const mission = new Option("--mission <id>", "the mission's id").argParser(parseMissionId);
  return addServerOptions(command, isRequired, [mission.makeOptionMandatory(isRequired)]);
}

/** Adds --nats and the ways to log in. */
export function addServerOptions(command: Command, isRequired = true, more: readonly Option[] = []): Command {
  const options = [
    new Option("--nats <url>", "the server, or a cluster's servers with commas").makeOptionMandatory(isRequired),
    ...more,
    new Option("--creds <file>", 'a login from "covey access", a NATS .creds file or an NKey seed').env("NATS_CREDS"),
    new Option("--tls-ca <file>", "the authority that signed the server's certificate").env("NATS_CA"),
    new Option("--tls-cert <file>", "a client certificate").env("NATS_CERT"),
    new Option("--tls-key <file>", "its key").env("NATS_KEY"),
  ];
  for (const option of options) command.addOption(option.helpGroup("NATS:"));
  // The complaint about a mistyped option quotes its value.
  return command.configureOutput({ outputError: (text, write) => write(withoutLogins(text)) });
}

function withoutLogins(text: string): string {
  return text.replace(/(:\/\/|=)\S*@/g, "$1***@");
}
