import { right } from "fp-ts/lib/Either.js";
import { type Line, linesOf, type Parsed, quote, refuse } from "../parsing.ts";
import { chooseSeparator, countNumbers, type Separator, separators, splitFields, splitOtherwise } from "./fields.ts";

export interface Row {
  readonly line: number;
  readonly text: string;
  /** Trimmed and unquoted, without the empty ones at the end. A comment's are those after its `#`. */
  readonly fields: readonly string[];
  /** How many fields there are, with the empty ones. */
  readonly width: number;
  readonly isComment: boolean;
  readonly hasOwnSeparator?: boolean;
}

/** What is settled once for a file. */
interface Dialect {
  readonly separator: Separator;
  /** The sign that a number such as 1,234 or 1.234 may have for thousands. */
  readonly thousands?: string;
  /** Tabs at the start of a line are empty fields, unless all the lines have them. */
  readonly keepsTabs: boolean;
}

const sampleLetters = 32 * 1024;
const mostLinesInRecord = 200;

/** How spreadsheets and data frames write a number that they do not have. */
const missingValue = /^"?(#(n\/a|[a-z/0]+[!?])|-?(nan|inf|n\/a|na|null|none))"?([,;|\t]|$| +[-\d#])/i;
const separatorLine = /^"?sep=(.?)"?$/i;

/** The rows of a table as people type it or spreadsheets save it, one at a time. Only empty rows are left out. */
export function* rowsOf(text: string, file: string): Generator<Parsed<Row>, void> {
  const { separator, thousands, keepsTabs } = dialectOf(text);
  const doubtful = new RegExp(`^[+-]?[1-9]\\d{0,2}[${thousands ?? ""}]\\d{3}$`);
  const lines = contentOf(text);
  for (const line of lines) {
    if (isComment(line)) {
      const content = line.text.replace(/^#+\s*/, "");
      yield right(rowOf(line, splitFields(content, separator) ?? [content]));
      continue;
    }
    const record = recordAt(keepsTabs ? line.raw : line.text, lines, separator);
    const mayBeUncut = record && (record.length === 1 || (separator === " " && countNumbers(record) < 2));
    const fields = (mayBeUncut && splitOtherwise(line, separator)) || record;
    const number = thousands && fields?.find((field) => doubtful.test(field));
    if (!fields) {
      yield refuse(file, line.number, 'a quote (") opens on this line and does not close in its field');
    } else if (number) {
      const remedy = "write every number with the same decimal sign, and none for thousands";
      yield refuse(file, line.number, `${quote(number)} may be a fraction or thousands; ${remedy}`);
    } else if (fields.some((field) => field !== ""))
      yield right({ ...rowOf(line, fields), hasOwnSeparator: fields !== record });
  }
}

/** A title or a name, such as "bay 2". A row with a slip in it, such as "l.5, 2", must not pass for one. */
export function isLabel({ text, fields }: Row): boolean {
  if (missingValue.test(text) || /^[^\p{L}]*\d/u.test(text)) return false;
  if (fields.length > 1 && /[,;|\t]/.test(text) && countNumbers(fields) > 0) return false;
  // Whatever the file's separator: a row that was typed with another is no name.
  const parts = fields.join(" ").split(/[,;|\t]/);
  const numbers = countNumbers(parts.length > 1 ? parts.map((part) => part.trim()) : parts[0].split(/\s+/));
  return numbers === 0 || (numbers === 1 && parts.length === 1 && /^\P{L}*\p{L}{2}/u.test(text));
}

function rowOf(line: Line, fields: readonly string[]): Row {
  const filled = fields.slice(0, fields.findLastIndex((field) => field !== "") + 1);
  return { line: line.number, text: line.text, fields: filled, width: fields.length, isComment: isComment(line) };
}

function isComment({ text }: Line): boolean {
  return text.startsWith("#") && !missingValue.test(text);
}

/** The lines, without the brackets of pasted tuples, the fences of pasted code, and Excel's `sep=`. */
function* contentOf(text: string): Generator<Line, void> {
  for (const line of linesOf(text)) {
    if (line.text.startsWith("```") || separatorLine.test(line.text)) continue;
    const tuple = /^[([]([^()[\]]*)[)\]],?$/.exec(line.text)?.[1].trim();
    yield tuple === undefined ? line : { number: line.number, text: tuple, raw: tuple };
  }
}

/** Takes more lines while a quoted field is open. Two stray quotes must not swallow the rows between them. */
function recordAt(first: string, rest: Iterator<Line>, separator: Separator): string[] | undefined {
  for (let record = first, count = 1; count <= mostLinesInRecord; count++) {
    const fields = splitFields(record, separator);
    if (fields) {
      const hidesRow = (field: string): boolean =>
        field.includes("\n") && !field.includes("(") && countNumbers(field.split("\n")[0].split(separator)) > 1;
      return count > 1 && fields.some(hidesRow) ? undefined : fields;
    }
    const next = rest.next();
    if (next.done) break;
    record += `\n${next.value.text}`;
  }
  return undefined;
}

function dialectOf(text: string): Dialect {
  const sample: Line[] = [];
  let letters = 0;
  for (const line of contentOf(text)) {
    if (isComment(line)) continue;
    sample.push(line);
    letters += line.text.length;
    if (letters > sampleLetters) break;
  }
  const stated = separatorLine.exec(linesOf(text).next().value?.text ?? "")?.[1];
  const separator = separators.find((known) => known === stated) ?? chooseSeparator(sample);
  const fields = sample.flatMap((line) => splitFields(line.text, separator) ?? []);
  // Three digits after the sign prove nothing.
  const [hasPoint, hasComma] = [/^[+-]?\d*\.(?!\d{3}$)\d+$/, /^[+-]?\d*,(?!\d{3}$)\d+$/].map((decimal) =>
    fields.some((field) => decimal.test(field)),
  );
  const thousands = hasComma ? "." : hasPoint || separator === "," ? "," : undefined;
  const keepsTabs = separator === "\t" && sample.some(({ raw }) => /^\S[^\t]*\t+\S/.test(raw));
  return { separator, thousands, keepsTabs };
}
