import { z } from "zod";
import { CoveyError, inputErrorAt } from "../errors.ts";
import { checkOf, type Digest, emptyLog, hashOf, type LogHead } from "./chain.ts";
import { eventSchema } from "./event-schema.ts";
import { type Batch, type Committed, type LoggedEvent, logFormat } from "./events.ts";

/** A log whose numbering or hash chain is broken. */
export class LogDamage extends CoveyError {
  override name = "LogDamage";
  readonly line: number;

  constructor(source: string, line: number, cause: string) {
    super(`${source}:${line}: ${cause}`);
    this.line = line;
  }
}

/** Made on first use, since many commands read no log. */
let compiledSchema: typeof eventSchema | undefined;

/** Turns the lines of a log into committed batches, checking schema, numbering and hash chain on the way. */
export class LogParser {
  readonly #source: string;
  readonly #digest: Digest | undefined;
  #head: LogHead = emptyLog;
  #lineNumber = 0;
  #lines: string[] = [];
  #lineNumbers: number[] = [];
  #events: LoggedEvent[] = [];
  /** A line that is not JSON: a torn write if it is the last, damage if it is not. */
  #brokenLine: number | undefined;
  #missionEnded = false;

  /** A platform's own `digest` is faster than the portable one. */
  constructor(source: string, digest?: Digest) {
    this.#source = source;
    this.#digest = digest;
  }

  /** Returns the batch that this line commits, if any. Throws `LogDamage`, or `InputError` for what is no log. */
  push(rawLine: string): Batch | undefined {
    this.#lineNumber++;
    // Also drops a carriage return and a byte-order mark.
    const line = rawLine.trim();
    if (line === "") return undefined;
    if (this.#brokenLine !== undefined) throw this.#damage("this line is not valid JSON", this.#brokenLine);
    const event = this.#parse(line);
    if (!event && this.#missionEnded) throw this.#damage("this line follows the end of the mission and is no event");
    if (!event) return undefined;
    this.#checkNumber(event.seq);
    this.#events.push(event);
    if (event.type === "committed") return this.#commit(event, line);
    this.#lines.push(line);
    this.#lineNumbers.push(this.#lineNumber);
    return undefined;
  }

  /** Call after the last line. Returns a warning if the log ends inside a batch. */
  finish(): string | undefined {
    if (this.#head.seq === 0) throw inputErrorAt(this.#source, undefined, "this log holds no committed event");
    const firstDropped = this.#lineNumbers[0] ?? this.#brokenLine;
    if (firstDropped === undefined) return undefined;
    return `${this.#source}:${firstDropped}: the log is cut short; it is read up to the last whole horizon before this line`;
  }

  /** A warning if the batches so far hold no end of the mission. */
  unfinished(): string | undefined {
    if (this.#missionEnded) return undefined;
    return `${this.#source}: the log ends before its mission does; it is cut short, or the mission is still running`;
  }

  #parse(line: string): LoggedEvent | undefined {
    const isFirst = this.#head.seq === 0 && this.#events.length === 0;
    // Loose enough that a log whose first lines are changed or missing is still told from other files.
    if (isFirst && !/"mission-started"|"checks":|"horizon":\d|"format":\d+,"mission"/.test(line)) {
      throw inputErrorAt(this.#source, this.#lineNumber, "this is not a Covey log, which opens with mission-started");
    }
    let value: { format?: unknown } | null;
    try {
      value = JSON.parse(line);
    } catch {
      this.#brokenLine = this.#lineNumber;
      return undefined;
    }
    if (isFirst && typeof value?.format === "number" && value.format > logFormat) {
      const cause = `this log has format ${value.format}, but this Covey reads up to format ${logFormat}; upgrade Covey`;
      throw inputErrorAt(this.#source, this.#lineNumber, cause);
    }
    compiledSchema ??= z.compile(eventSchema);
    // The value as it was written, so that `JSON.stringify` gives the line again, with any fields added since.
    if (z.validate(compiledSchema, value)) return value as LoggedEvent;
    const [issue] = (eventSchema.safeParse(value).error as z.ZodError).issues;
    throw this.#damage(`this line is not a valid event (${issue.path.join(".") || "event"}: ${issue.message})`);
  }

  #checkNumber(seq: number): void {
    const expected = this.#head.seq + this.#events.length + 1;
    if (seq > expected)
      throw this.#damage(`event ${expected} is missing or out of place: this line holds event ${seq}`);
    if (seq < expected) throw this.#damage(`event ${seq} comes twice: event ${expected} belongs here`);
  }

  #commit(commit: Committed & LoggedEvent, line: string): Batch {
    const suffix = `,"hash":"${commit.hash}"}`;
    const hash = hashOf(this.#head.hash, this.#lines, line.slice(0, -suffix.length), this.#digest);
    if (!line.endsWith(suffix) || hash !== commit.hash) {
      const changed = this.#lines.findIndex((text, at) => checkOf(text) !== commit.checks.slice(2 * at, 2 * at + 2));
      throw changed >= 0
        ? this.#damage(`this line does not match its commit on line ${this.#lineNumber}`, this.#lineNumbers[changed])
        : this.#damage("the hash chain breaks here: this commit, or a line since the one before, was changed");
    }
    const batch = this.#events;
    this.#missionEnded ||= batch.some(({ type }) => type === "mission-ended");
    this.#head = { seq: commit.seq, hash: commit.hash };
    [this.#events, this.#lines, this.#lineNumbers] = [[], [], []];
    return batch;
  }

  #damage(cause: string, line: number = this.#lineNumber): LogDamage {
    return new LogDamage(this.#source, line, cause);
  }
}
