import { subjectsOf } from "../subjects.ts";
import { quoted } from "./server.ts";

export interface Role {
  readonly user: string;
  readonly publish: readonly string[];
  readonly subscribe: readonly string[];
}

/** Each party of a mission, with the least that it needs. */
export function rolesOf(mission: string, robots: number): Role[] {
  const subjects = subjectsOf(mission);
  const api = (call: string): string => `$JS.API.STREAM.${call}.${subjects.stream}`;
  const reading = [subjects.status, "$JS.API.INFO", api("INFO"), api("MSG.GET")];
  const watching = [subjects.log, subjects.report("*"), subjects.order("*")];
  const role = (name: string, publish: string[], subscribe: string[]): Role => ({
    user: name,
    publish,
    subscribe: [...subscribe, `_INBOX.${name}.>`],
  });
  return [
    role(
      "coordinator",
      [...reading, api("CREATE"), subjects.log, subjects.order("*"), "_INBOX.>"],
      [subjects.report("*"), subjects.control, subjects.status],
    ),
    role("operator", [...reading, subjects.control], watching),
    role("viewer", reading, watching),
    ...Array.from({ length: robots }, (_, id) => ({
      user: `robot-${id}`,
      publish: [subjects.report(id)],
      subscribe: [subjects.order(id)],
    })),
  ];
}

/** The part of a nats-server configuration that admits these users and nobody else. */
export function serverConfiguration(
  logins: readonly (Role & { readonly password: string })[],
  tls?: { readonly cert: string; readonly key: string },
): string {
  const allow = (subjects: readonly string[]): string => `{ allow: [${subjects.map(quoted).join(", ")}] }`;
  const users = logins.map(({ user, password, publish, subscribe }) =>
    [
      `    { user: ${quoted(user)}, password: ${quoted(password)}, permissions: {`,
      `      publish: ${allow(publish)}`,
      `      subscribe: ${allow(subscribe)}`,
      "    } }",
    ].join("\n"),
  );
  const encryption = tls ? [`tls { cert_file: ${quoted(tls.cert)}, key_file: ${quoted(tls.key)} }`] : [];
  return [...encryption, "authorization {", "  users: [", ...users, "  ]", "}", ""].join("\n");
}
