/** A value in nats-server's configuration language, with its place in the text. */
export interface Setting {
  /** In lower case, as the server ignores case. Empty for an item of an array. */
  readonly key: string;
  readonly line: number;
  /** Where the value starts and ends. */
  readonly start: number;
  readonly end: number;
  /** A plain value, without its quotes and with a variable looked up. */
  readonly text?: string;
  /** The content of a block or an array. */
  readonly children?: readonly Setting[];
}

const gap = /(?:[\s,;]+|(?:#|\/\/).*)*/y;
const keyPattern = /"[^"]*"|'[^']*'|[^\s:=]+/y;
const separator = /\s*[:=]?\s*/y;
const plainValue = /"(?:[^"\\]|\\.)*"|'[^']*'|\([\s\S]*?\n\)|[^\s,;\]}]*/y;

/** Finds the settings in a configuration. It refuses nothing: the server is the judge of what is valid. */
export function settingsIn(source: string): Setting[] {
  let at = 0;
  let line = 1;
  const take = (pattern: RegExp): string => {
    pattern.lastIndex = at;
    const [text] = pattern.exec(source) ?? [""];
    at += text.length;
    line += text.split("\n").length - 1;
    return text;
  };
  const readUntil = (closer: "}" | "]" | undefined, outer: readonly Setting[][]): Setting[] => {
    const settings: Setting[] = [];
    const scopes = [settings, ...outer];
    for (take(gap); at < source.length && source[at] !== closer; take(gap)) {
      // The whole file may stand in braces, as JSON does.
      if (closer === undefined && take(/[{}]/y)) continue;
      const place = { at, line };
      const key = closer === "]" ? "" : unquoted(take(keyPattern)).toLowerCase();
      take(separator);
      const start = at;
      const opener = scopes.length < 32 ? take(/[{[]/y) : "";
      const children = opener ? readUntil(opener === "{" ? "}" : "]", scopes) : undefined;
      const text = children ? undefined : lookedUp(take(plainValue), scopes);
      if (children || at === place.at) at++;
      settings.push({ key, line: place.line, start, end: at, text, children });
    }
    return settings;
  };
  return readUntil(undefined, []);
}

function lookedUp(value: string, scopes: readonly Setting[][]): string | undefined {
  if (!value.startsWith("$") || value.startsWith("$2a$")) return unquoted(value);
  const variable = scopes.flat().find(({ key }) => key === value.slice(1).toLowerCase());
  return variable ? variable.text : unquoted(process.env[value.slice(1)] ?? "");
}

function unquoted(text: string): string {
  if (text.startsWith('"')) return text.slice(1, -1).replace(/\\(["\\])/g, "$1");
  return text.startsWith("'") ? text.slice(1, -1) : text;
}

/** The setting that has one of these names; of two, the server takes the later. */
export function settingNamed(settings: readonly Setting[] | undefined, ...keys: string[]): Setting | undefined {
  return settings?.findLast(({ key }) => keys.includes(key));
}

/** A string in the configuration language. */
export function quoted(text: string): string {
  return JSON.stringify(text);
}
