import { numberOf } from "./numbers.ts";
import { linesOf } from "./parsing.ts";

export interface Row {
  readonly line: number;
  readonly text: string;
  /** Trimmed and unquoted, without the empty ones at the end. */
  readonly fields: readonly string[];
}

/** How spreadsheets and data frames write a number that they do not have. */
const missingValue = /^"?(#(n\/a|[a-z/0]+[!?])|-?(nan|inf|n\/a|na|null|none))"?([,;|\t]|$| +[-\d#])/i;

/**
 * The rows of a table as people type it or spreadsheets save it, with commas, semicolons, tabs, bars or spaces
 * between the fields. Rows without content and `#` comments are passed over.
 */
export function* rowsOf(text: string): Generator<Row, void> {
  for (const { number, text: line } of linesOf(text)) {
    if (/^(#|```)/.test(line) && !missingValue.test(line)) continue;
    const fields = splitFields(line.replace(/^[([](.*)[)\]],?$/, "$1").trim());
    while (fields.at(-1) === "") fields.pop();
    if (fields.length > 0) yield { line: number, text: line, fields };
  }
}

function splitFields(line: string): string[] {
  if (!line.includes('"')) return line.split(separatorOf(line) ?? /\s+/).map((field) => field.trim());
  const separator = separatorOf(line.replace(/"[^"]*"/g, ""));
  const fields = [""];
  line.split('"').forEach((part, at) => {
    const [first, ...rest] = at % 2 === 1 ? [part] : part.split(separator ?? /\s+/);
    fields[fields.length - 1] += first;
    for (const field of rest) fields.push(field);
  });
  return fields.map((field) => field.trim());
}

/** The comma comes last, since beside another separator it is a decimal comma. */
function separatorOf(line: string): string | undefined {
  if (/,\t/.test(line)) return ",";
  return [";", "\t", "|", ","].find((separator) => line.includes(separator));
}

export { numberOf };

/** A title or a name, such as "bay 2". A row with a slip in it, such as "l.5, 2", must not pass for one. */
export function isLabel({ text, fields }: Row): boolean {
  if (missingValue.test(text) || /^[^\p{L}]*\d/u.test(text)) return false;
  const numbers = fields.filter((field) => numberOf(field) !== undefined).length;
  return numbers === 0 || (numbers === 1 && !separatorOf(text) && /^\P{L}*\p{L}{2}/u.test(text));
}

/** Where a header puts each of the named columns, or -1. Letter case, punctuation and a unit in brackets are ignored. */
export function findColumns<Name extends string>(
  row: Row,
  names: Readonly<Record<Name, RegExp>>,
): Record<Name, number> {
  const titles = row.fields.map((field) => field.toLowerCase().replace(/[([].*|[^a-z]/g, ""));
  const places = Object.entries<RegExp>(names).map(([name, title]) => [
    name,
    titles.findIndex((text) => title.test(text)),
  ]);
  return Object.fromEntries(places);
}
