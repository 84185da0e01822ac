import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import { type Parsed, quote, refuse } from "../parsing.ts";
import type { Row } from "../tables/rows.ts";
import { otherUnits, type Units, unitsOf } from "../tables/titles.ts";

/** Such as "units metres". In a comment, only if it says nothing else. */
export const unitsLine = new RegExp(
  `^[^\\w#]*(units\\b|unit\\s*[:=])|^#\\s*units?\\W+(m|metres|meters|cells|degrees|${otherUnits})\\W*$`,
  "i",
);

/** The units of each line that states some. */
export function statedUnits(lines: readonly Pick<Row, "line" | "text">[], file: string): Parsed<readonly Units[]> {
  return pipe(
    lines.filter(({ text }) => unitsLine.test(text)),
    E.traverseArray(({ line, text }) => {
      const word = /([a-z]+)\W*$/i.exec(text)?.[1].toLowerCase() ?? "";
      const units = unitsOf(word);
      return units ? E.right(units) : refuse(file, line, `the units must be metres or cells, not ${quote(word)}`);
    }),
  );
}

export function soleUnits(found: readonly (Units | undefined)[], file: string): Parsed<Units | undefined> {
  const [units, other] = new Set(found.filter((units) => units !== undefined));
  return other
    ? refuse(file, undefined, `this file has both ${units} and ${other}; a file has only one kind`)
    : E.right(units);
}
