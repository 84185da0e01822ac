import { type InputError, inputErrorAt } from "../../src/errors.ts";
import { quoted, type Setting, settingNamed, settingsIn } from "./configuration-syntax.ts";

/** Where a server listens and keeps its logs. */
export interface ServerPlace {
  readonly host?: string;
  readonly port?: number;
  readonly store?: string;
}

export const loopback = /^(localhost|127(\.\d+){3}|::1)$/;

const readsOwnLog = "Covey reads the server's messages itself, and passes its errors on; remove this setting";
const unsupported = new Map([
  ["include", "the configuration is read as one file; put the other file's content here"],
  ...["log_file", "logfile", "syslog", "remote_syslog"].map((key) => [key, readsOwnLog] as const),
]);

/** A user's configuration for nats-server. Each setting in it is honoured, or refused by name. */
export class ServerConfiguration {
  readonly #text: string;
  readonly #name: string;
  readonly #settings: readonly Setting[];
  readonly #jetstream: Setting | undefined;
  readonly #store: Setting | undefined;

  constructor(text = "", name = "the server's configuration") {
    this.#text = text;
    this.#name = name;
    this.#settings = settingsIn(text);
    this.#jetstream = settingNamed(this.#settings, "jetstream");
    const inBlock = settingNamed(this.#jetstream?.children, "store_dir", "storedir", "store");
    this.#store = inBlock ?? settingNamed(this.#settings, "store_dir", "storedir");
    this.#checkNames(this.#settings);
    if (this.#jetstream) this.#checkJetstream(this.#jetstream);
  }

  /**
   * What is `given` wins over the configuration, as the server's own flags do, but never without a word. A copied
   * configuration must not open the server to the network, so only a given host may lie beyond loopback.
   */
  place(given: ServerPlace, onNotice?: (text: string) => void): ServerPlace {
    const named = (...keys: string[]): Setting | undefined => settingNamed(this.#settings, ...keys);
    const listen = named("listen");
    const [, listenHost, listenPort] = /^(?:\[?(.*?)\]?:)?(-?\d+)$/.exec(listen?.text ?? "") ?? [];
    const written = {
      host: named("host", "net") ?? (listen && { ...listen, text: listenHost }),
      port: named("port") ?? (listen && { ...listen, text: listenPort }),
      store: this.#store,
    };
    const [host = "", port = ""] = [written.host?.text, written.port?.text];
    const place = {
      host: given.host ?? (loopback.test(host) ? host : undefined),
      port: given.port ?? (/^-?\d+$/.test(port) ? Number(port) : undefined),
      store: given.store ?? (written.store?.text || undefined),
    };
    for (const what of ["host", "port", "store"] as const) {
      const { key, line, text } = written[what] ?? {};
      if (!text || text === String(place[what])) continue;
      const reason = place[what] === undefined ? `give it as --${what}` : "another was asked for";
      onNotice?.(`${this.#name}:${line}: the ${what} in "${key}" is not used: ${reason}`);
    }
    return place;
  }

  /** The text with the store and `sync_interval: always`, unless it has chosen another. Each line keeps its number. */
  textWith(store: string, canSync: boolean, onNotice?: (text: string) => void): string {
    const jetstream = this.#jetstream;
    const sync = settingNamed(jetstream?.children, "sync_interval", "sync");
    if (sync && sync.text?.toLowerCase() !== "always") {
      onNotice?.(`${this.#name}:${sync.line}: with this "${sync.key}", a power cut may lose the last horizons`);
    }
    const added =
      (this.#store ? "" : ` store_dir: ${quoted(store)},`) + (canSync && !sync ? " sync_interval: always," : "");
    const edits = this.#store ? [{ ...this.#store, text: quoted(store) }] : [];
    if (jetstream?.children) edits.push({ ...jetstream, end: jetstream.start + 1, text: `{${added} ` });
    else if (jetstream) edits.push({ ...jetstream, text: `{${added} }` });
    const edited = edits
      .toSorted((first, second) => second.start - first.start)
      .reduce((whole, { start, end, text }) => whole.slice(0, start) + text + whole.slice(end), this.#text);
    return jetstream ? `${edited}\n` : `${edited}\njetstream {${added} }\n`;
  }

  #checkNames(settings: readonly Setting[]): void {
    const earlier = new Map<string, Setting>();
    for (const setting of settings) {
      const { key, text = "", children } = setting;
      const cause = unsupported.get(key);
      if (cause && !/^(false|no|off)$/i.test(text)) throw this.#refusal(setting, cause);
      const twin = earlier.get(key);
      if (twin?.children)
        throw this.#refusal(setting, `the server would drop the one in line ${twin.line}; join the two`);
      earlier.set(key, setting);
      const included = nestedIn(children).find((inner) => inner.key === "include");
      if (included) this.#checkNames([included]);
    }
  }

  #checkJetstream(jetstream: Setting): void {
    const { children, text } = jetstream;
    if (!children && text === undefined) throw this.#refusal(jetstream, "write the block here, not in a variable");
    const enabled = children ? settingNamed(children, "enabled", "enable") : jetstream;
    if (enabled && !/^(true|yes|on|enabled?)$/i.test(enabled.text ?? "")) {
      throw this.#refusal(enabled, "JetStream holds the logs, so it must be enabled");
    }
    const [cipher, key] = [settingNamed(children, "cipher"), settingNamed(children, "key", "ek", "encryption_key")];
    const encryption = key ?? cipher;
    if (encryption && !key?.text && !settingNamed(children, "tpm")) {
      throw this.#refusal(encryption, 'the "key" is missing or empty, so the logs would be stored in plain text');
    }
  }

  #refusal({ key, line }: Setting, cause: string): InputError {
    return inputErrorAt(this.#name, line, `cannot honour "${key}": ${cause}`);
  }
}

function nestedIn(settings: readonly Setting[] = []): Setting[] {
  return settings.flatMap((setting) => [setting, ...nestedIn(setting.children)]);
}
