import { type Either, left, right } from "fp-ts/lib/Either.js";
import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from "yaml";
import type { z } from "zod";
import { type InputError, inputErrorAt } from "../../../src/errors.ts";

type Path = readonly PropertyKey[];
type Entries = Record<string, unknown>;

/** How one driver's part of a configuration file is checked. */
export interface FleetFormat<Settings> {
  readonly driver: string;
  /** One vehicle's keys, laid over those at the top of the file. */
  readonly vehicle: z.ZodType<Settings>;
  /** What no two vehicles may share, by the key to blame. */
  claims(settings: Settings): Readonly<Record<string, string>>;
}

/** A fleet has one grid, one world and one clock. */
const fleetOnlyKeys = ["driver", "frame", "clockRate"];
const vehicleOnlyKeys = ["id", "start"];

/** Reads a fleet from YAML or JSON. A key at the top of the file holds for every vehicle that does not set its own. */
export function parseFleet<Settings extends { readonly id: number }>(
  text: string,
  file: string,
  format: FleetFormat<Settings>,
): Either<InputError, Settings[]> {
  const lines = new LineCounter();
  const document = parseDocument(text.replace(/\r\n?/g, "\n"), {
    lineCounter: lines,
    prettyErrors: false,
    logLevel: "error",
  });
  const fail = (path: Path, cause: string): Either<InputError, never> =>
    left(inputErrorAt(file, lines.linePos(offsetOf(document, path)).line, `${formatPath(path)}${cause}`));

  // The parser's own messages may quote the file, and so a secret; its codes do not.
  const [syntax] = document.errors;
  if (syntax) {
    const cause = syntax.code.toLowerCase().replaceAll("_", " ");
    return left(inputErrorAt(file, lines.linePos(syntax.pos[0]).line, `this is not valid YAML or JSON (${cause})`));
  }
  const root = contentOf(document);
  if (!isEntries(root)) return fail([], "expected the keys driver, frame and vehicles; see docs/hardware.md");
  const { driver, vehicles, ...shared } = root;
  if (driver !== format.driver) return fail(["driver"], `must be ${format.driver} for --driver ${format.driver}`);
  if (!Array.isArray(vehicles) || vehicles.length === 0) {
    return fail(["vehicles"], "must list at least one vehicle, each with its id and url");
  }
  const notShared = vehicleOnlyKeys.find((key) => key in shared);
  if (notShared) return fail([notShared], "belongs to one vehicle, under vehicles");

  const fleet: Settings[] = [];
  const owners = new Map<string, number>();
  for (const [index, own] of vehicles.entries()) {
    const place = ["vehicles", index];
    if (!isEntries(own)) return fail(place, "must be a set of keys, with id and url among them");
    const notOwn = fleetOnlyKeys.find((key) => key in own);
    if (notOwn) return fail([...place, notOwn], "belongs to the whole fleet, at the top of the file");
    const locate = (path: Path): Path => {
      const key = String(path[0]);
      return fleetOnlyKeys.includes(key) || (key in shared && !(key in own)) ? path : [...place, ...path];
    };
    const result = format.vehicle.safeParse({ ...shared, ...own }, { reportInput: true });
    if (!result.success) {
      const [path, cause] = describeIssues(result.error.issues);
      return fail(locate(path), cause);
    }
    for (const [key, claim] of Object.entries({ id: `${result.data.id}`, ...format.claims(result.data) })) {
      const owner = owners.get(`${key} ${claim}`);
      if (owner !== undefined) return fail([...place, key], `is the same as for vehicles[${owner}]`);
      owners.set(`${key} ${claim}`, index);
    }
    fleet.push(result.data);
  }
  return right(fleet);
}

function contentOf(document: Document): unknown {
  try {
    return document.toJS();
  } catch {
    // An alias that leads nowhere, or that expands without end.
    return undefined;
  }
}

function isEntries(value: unknown): value is Entries {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** An unknown key comes first: it is usually the misspelling of a missing one. */
function describeIssues(issues: readonly z.core.$ZodIssue[]): [Path, string] {
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  if (issue.code === "unrecognized_keys") {
    return [[...issue.path, issue.keys[0]], "is not a known key; docs/hardware.md lists them"];
  }
  const missing = issue.input === undefined ? "is missing; it " : "";
  if (issue.code === "invalid_value") return [issue.path, `${missing}must be ${issue.values.join(" or ")}`];
  if (issue.code !== "invalid_type") {
    return [issue.path, issue.message.replace(/^Too \w+: expected \w+ to be/, "must be")];
  }
  const kinds: Entries = { object: "a set of keys", int: "a whole number", boolean: "true or false", string: "text" };
  return [issue.path, `${missing}must be ${kinds[issue.expected] ?? `a ${issue.expected}`}`];
}

function formatPath(path: Path): string {
  // A key is cut where it stops being a word: `url:ws://…`, without its space, is all one key.
  const parts = path.map((part) => (typeof part === "number" ? `[${part}]` : `.${String(part).split(/[:=/]/)[0]}`));
  return path.length === 0 ? "" : `${parts.join("").slice(1, 120)} `;
}

/** Where the last part of `path` that exists begins. */
function offsetOf(document: Document, path: Path): number {
  let [node, offset]: [unknown, number] = [document.contents, 0];
  for (const part of path) {
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && String(key.value) === part) : undefined;
    node = isSeq(node) ? node.items[Number(part)] : pair?.value;
    const mark = pair?.key ?? node;
    if (!isNode(mark)) break;
    offset = mark.range?.[0] ?? offset;
  }
  return offset;
}
