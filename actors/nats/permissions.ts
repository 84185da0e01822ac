import { randomBytes } from "node:crypto";
import { inputErrorAt } from "../../src/errors.ts";
import { subjectsOf } from "../subjects.ts";
import { quoted, settingNamed, settingsIn } from "./configuration-syntax.ts";

export interface Login {
  readonly user: string;
  readonly password: string;
}

interface Role extends Login {
  readonly publish: readonly string[];
  readonly subscribe: readonly string[];
}

export interface AccessOptions {
  readonly mission: string;
  readonly robots: number;
  /** Adds the login `admin`, which may delete any mission on the server. */
  readonly admin?: boolean;
  /** An earlier mission whose log the coordinator may read. */
  readonly continueFrom?: string;
  /** The paths of the server's certificate and key, to require TLS. */
  readonly tls?: { readonly cert: string; readonly key: string };
  /** A configuration from an earlier call. It gets the logins that it lacks, and nothing else in it changes. */
  readonly extend?: { readonly name: string; readonly configuration: string };
}

/** A configuration for `startServer` that admits each party of a mission to its own subjects, and the new logins. */
export function createAccess(options: AccessOptions): { configuration: string; logins: Login[] } {
  const { tls, extend } = options;
  const encryption = tls ? `tls { cert_file: ${quoted(tls.cert)}, key_file: ${quoted(tls.key)} }\n` : "";
  const text = extend?.configuration ?? `${encryption}authorization {\n  users: [\n  ]\n}\n`;
  const users = settingNamed(settingNamed(settingsIn(text), "authorization")?.children, "users");
  if (!users?.children || (extend && !text.includes(quoted(subjectsOf(options.mission).control)))) {
    throw inputErrorAt(extend?.name ?? "", undefined, `this has no logins of mission ${options.mission} to add to`);
  }
  const known = new Set(users.children.map(({ children }) => settingNamed(children, "user")?.text));
  const roles = rolesOf(options).filter(({ user }) => !known.has(user));
  const head = text.slice(0, users.end - 1).trimEnd();
  return {
    configuration: `${[head, ...roles.map(entryOf)].join("\n")}\n  ${text.slice(users.end - 1)}`,
    logins: roles.map(({ user, password }) => ({ user, password })),
  };
}

/** Each party of a mission, with the least that it needs. */
function rolesOf({ mission, robots, admin, continueFrom }: AccessOptions): Role[] {
  const subjects = subjectsOf(mission);
  const api = (call: string, stream = subjects.stream): string => `$JS.API.STREAM.${call}.${stream}`;
  const reading = [subjects.status, "$JS.API.INFO", api("INFO"), api("MSG.GET")];
  const earlier = continueFrom === undefined ? [] : [subjectsOf(continueFrom).stream];
  const inheriting = earlier.flatMap((stream) => [api("INFO", stream), api("MSG.GET", stream)]);
  const listing = "$JS.API.STREAM.LIST";
  const watching = [subjects.log, subjects.report("*"), subjects.order("*")];
  const role = (user: string, publish: string[], subscribe: string[]): Role => ({
    user,
    password: randomBytes(24).toString("hex"),
    publish,
    subscribe,
  });
  const asker = (user: string, publish: string[], subscribe: string[]): Role =>
    role(user, publish, [...subscribe, `_INBOX.${user}.>`]);
  const housekeeping = ["INFO", "MSG.GET", "DELETE"].map((call) => api(call, "*"));
  return [
    asker(
      "coordinator",
      [...reading, ...inheriting, api("CREATE"), subjects.log, subjects.order("*"), "_INBOX.>"],
      [subjects.report("*"), subjects.control, subjects.status],
    ),
    asker("operator", [...reading, listing, subjects.control], watching),
    asker("viewer", [...reading, listing], watching),
    ...(admin ? [asker("admin", ["covey.*.status", "$JS.API.INFO", listing, ...housekeeping], [])] : []),
    ...Array.from({ length: robots }, (_, id) => role(`robot-${id}`, [subjects.report(id)], [subjects.order(id)])),
  ];
}

function entryOf({ user, password, publish, subscribe }: Role): string {
  const allow = (subjects: readonly string[]): string => `{ allow: [${subjects.map(quoted).join(", ")}] }`;
  return [
    `    { user: ${quoted(user)}, password: ${quoted(password)}, permissions: {`,
    `      publish: ${allow(publish)}`,
    `      subscribe: ${allow(subscribe)}`,
    "    } }",
  ].join("\n");
}
