import { CsvError, parse } from "csv-parse/browser/esm/sync";
import { numberOf } from "../numbers.ts";
import type { Line } from "../parsing.ts";

/** In the order of preference where two fit a file equally well. A space stands for any run of white space. */
export const separators = [",", ";", "\t", "|", " "] as const;
export type Separator = (typeof separators)[number];

/** The trimmed and unquoted fields of a record, or `undefined` if it ends inside quotes. */
export function splitFields(record: string, separator: Separator): string[] | undefined {
  const text = separator === " " ? record.trim().replace(/\s+/g, " ") : record;
  // A workspace has up to 16 million fields and no quotes, and splitting is many times faster than parsing.
  if (!text.includes('"')) return text.split(separator).map((field) => field.trim());
  try {
    const dialect = { delimiter: separator, ltrim: separator !== " ", relax_quotes: true, record_delimiter: "\0" };
    const [fields]: string[][] = parse(withoutPadding(text, separator), dialect);
    return fields.map((field) => field.trim());
  } catch (error) {
    if (error instanceof CsvError) return undefined;
    throw error;
  }
}

/** The parser takes a quote with spaces after it for a part of the text. */
function withoutPadding(text: string, separator: Separator): string {
  return separator === " " ? text : text.replace(new RegExp(`" +(?=[${separator}]|$)`, "g"), '"');
}

export function countNumbers(fields: readonly string[]): number {
  return fields.filter((field) => numberOf(field) !== undefined).length;
}

/** The separator that makes the most coordinates of these lines, and among equals the most even rows. */
export function chooseSeparator(sample: readonly Line[]): Separator {
  // A WKT shape is one value, whatever it has inside its brackets.
  const texts = sample.map(({ text }) => text.replace(/\b(multi)?(polygon|linestring|point)[ zm]*\(.*\)/i, "0"));
  const fits = separators.map((separator) => {
    const rows = texts.map((text) => splitFields(text, separator) ?? [text]);
    const widths = new Map<number, number>();
    for (const { length } of rows) if (length > 1) widths.set(length, (widths.get(length) ?? 0) + 1);
    const score = rows.reduce((sum, fields) => sum + scoreOf(fields), 0);
    return { separator, score, evenRows: Math.max(0, ...widths.values()) };
  });
  return fits.sort((first, second) => second.score - first.score || second.evenRows - first.evenRows)[0].separator;
}

/**
 * The fields of a row that was typed with another separator than its file. The file's own must not be in it at all,
 * so a semicolon in a name never counts.
 */
export function splitOtherwise(line: Line, separator: Separator): string[] | undefined {
  if (separator !== " " && line.text.includes(separator)) return undefined;
  const fields = splitFields(line.text, chooseSeparator([line]));
  return fields && countNumbers(fields) > 1 ? fields : undefined;
}

/** Numbers with a separator left between them, such as "5;2", show that the row was cut in the wrong places. */
function scoreOf(fields: readonly string[]): number {
  const isMiscut = fields.some((field) => /^[-+\d.,;|\s]+$/.test(field) && numberOf(field) === undefined);
  return Math.min(2, countNumbers(fields)) - (isMiscut ? 0.5 : 0);
}
