import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { InputError } from "../../src/errors.ts";

const startTimeoutMs = 60_000;
const repeatAfterMs = 60_000;
// A client is told of its own errors, and their lines may quote its login.
const unimportant = /- cid:\d+ -|Plaintext passwords|Waiting for routing|Trapped "/;
const remedies: readonly (readonly [RegExp, string])[] = [
  [/no space left|out of .*resources/i, "free some space on the store's disk, and start the server again"],
  [
    /resource limits exceeded/,
    'the store is full: delete a mission with "covey missions --delete", or raise max_file_store',
  ],
];

/** Reads what a server prints. Resolves once it is ready, and passes on its errors for as long as it runs. */
export function watchOutput(
  output: Readable,
  configuration: string,
  onNotice?: (text: string) => void,
): Promise<{ scheme: string; port: string }> {
  const saidAtMs = new Map<string, number>();
  const passOn = (text: string): void => {
    const kind = text.replace(/\d+/g, "");
    if (performance.now() - (saidAtMs.get(kind) ?? Number.NEGATIVE_INFINITY) < repeatAfterMs) return;
    if (saidAtMs.size > 1000) saidAtMs.clear();
    saidAtMs.set(kind, performance.now());
    const remedy = remedies.find(([pattern]) => pattern.test(text));
    onNotice?.(`nats-server: ${text}${remedy ? `; ${remedy[1]}` : ""}`);
  };
  return new Promise((ready, reject) => {
    const address = { scheme: "nats", port: "" };
    let complaint = "it gave no reason";
    const fail = (): void => reject(new InputError(`the NATS server did not start: ${complaint}`));
    setTimeout(fail, startTimeoutMs).unref();
    const lines = createInterface({ input: output }).on("close", fail);
    lines.on("line", (line) => {
      address.port = /Listening for client connections on .*:(\d+)$/.exec(line)?.[1] ?? address.port;
      if (line.includes("TLS required for client connections")) address.scheme = "tls";
      if (line.includes("Server is ready")) ready(address);
      if (/\[FTL\]|^nats-server/.test(line)) complaint = withoutSecrets(line, configuration);
      const problem = /\[(?:WRN|ERR|FTL)\] +(.*)/.exec(line)?.[1];
      if (problem === undefined || unimportant.test(problem)) return;
      // The server would go on as if those missions had never been, and a new one could take an old one's place.
      if (problem.includes("Error decrypting")) {
        complaint = 'its store is encrypted, and the "jetstream" block of its configuration lacks the right "key"';
        fail();
      } else if (address.port || !line.includes("[FTL]")) passOn(problem);
    });
  });
}

/** The server quotes the configuration that it cannot parse, and that may be a password. */
function withoutSecrets(line: string, configuration: string): string {
  const place = /(?:server\.conf:|[Pp]arse error on line |on line (?=\d+ can not be found))(\d+)/.exec(line)?.[1];
  if (!place) return line.replace(/^.*\[FTL\] /, "");
  const field = /unknown field "(\w+)"/.exec(line)?.[1];
  const isSetting =
    field && new RegExp(`\\b${field}["']?[ \\t]*[:={]`).test(configuration.split("\n")[Number(place) - 1]);
  const unknown = isSetting ? `: this nats-server has no setting "${field}"` : "";
  const unset = line.includes("can not be found") ? ": it uses a variable that is not set" : "";
  return `line ${place} of its configuration is not valid${unknown}${unset}`;
}
