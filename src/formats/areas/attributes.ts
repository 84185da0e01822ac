import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import { numberOf } from "../numbers.ts";
import { type Parsed, quote, refuse } from "../parsing.ts";
import { matchTitle, unitsOf } from "../tables/titles.ts";
import type { Attributes, Geometry } from "./shape.ts";

const exclusionWords = [
  "(exclusion|excluded?|obstacle|forbidden|prohibited|restricted|nfz|keep\\W?out|off\\W?limit)",
  "(no|do\\W?not)\\W?(go|fly|mow|spray|entry|enter)",
]
  .map((word) => `${word}(zone|area)?s?`)
  .join("|");
const lengthOwner = "(crown|canopy|tree|circle|safety|keepout|exclusion|obstacle|buffer|zone)?";
const exclusionText = new RegExp(`(?<![a-z]|\\b(no|non|not|with|without)\\W)(${exclusionWords})(?![a-z])`);
const exclusionValue = new RegExp(`^(${exclusionWords}|hole)\\W?(zone|area)?$`, "i");

/** The titles of the columns and properties that say something of a shape. */
export const attributeTitles = {
  name: /^(name|title|label)$/,
  kind: /^((zone|area|feature|fence)?type|role|kind|class|category|layer|usage)$/,
  exclusion: new RegExp(`^(is)?(${exclusionWords})(zone|area)?$`),
  inclusion: /^(is)?(inclusion|included?)$/,
  radius: new RegExp(`^(${lengthOwner}radius|r|rad)$`),
  diameter: new RegExp(`^${lengthOwner}diam(eter)?$`),
  width: /^width$/,
  margin: new RegExp(`^${lengthOwner}(margin|buffer|clearance)(dist(ance)?)?$`),
};

/** Such as "trunk diameter": it may or may not be the size of the shape. */
export function isUnknownLength(title: string): boolean {
  const isKnown = Object.values(attributeTitles).some((name) => matchTitle(title, name));
  return !isKnown && /radius|diameter|margin|buffer/i.test(title);
}

/** Such as "exclusion 2", "no_fly" or "KeepOutZone". */
export function namesExclusion(text: string): boolean {
  const words = text.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2").replace(/[_\s]+/g, " ");
  return exclusionText.test(words.toLowerCase());
}

/** A name or a kind may hold the word anywhere. Under any other title, the value must be just that word. */
export function marksExclusion(title: string, value: string): boolean {
  const isDescriptive = matchTitle(title, attributeTitles.name) ?? matchTitle(title, attributeTitles.kind);
  return exclusionValue.test(value.replaceAll("_", " ")) || (isDescriptive !== undefined && namesExclusion(value));
}

type Properties = readonly (readonly [title: string, value: unknown])[];

/** Reads a GeoJSON feature's properties, a placemark's data, or a table's row under its titles. */
export function attributesOf(
  properties: Properties,
  kind: Geometry["kind"],
  file: string,
  line?: number,
): Parsed<Attributes> {
  const given = properties.flatMap(([title, value]) => {
    const text = ["string", "number", "boolean"].includes(typeof value) ? String(value).trim() : "";
    return text === "" ? [] : [{ title, text }];
  });
  const named = (name: RegExp): typeof given => given.filter(({ title }) => matchTitle(title, name));
  const name = named(attributeTitles.name)[0]?.text;
  const refuseValue = (title: string, cause: string): Parsed<never> =>
    refuse(file, line, `${quote(title)}${name === undefined ? "" : ` of ${quote(name)}`} ${cause}`);
  const unknown = kind === "point" && given.find(({ title }) => isUnknownLength(title));
  if (unknown && [attributeTitles.radius, attributeTitles.diameter].flatMap(named).length === 0)
    return refuseValue(
      unknown.title,
      'may be the size of this point; call it "radius", "diameter" or "margin", or remove it',
    );

  const length = (key: "radius" | "diameter" | "width" | "margin", applies: boolean) => (): Parsed<number> => {
    const lengths = E.traverseArray((entry: (typeof given)[number]) => lengthOf(entry, key))(
      applies ? named(attributeTitles[key]) : [],
    );
    return E.map((all: readonly number[]) => all.reduce((most, metres) => Math.max(most, metres), 0))(lengths);
  };
  const lengthOf = (entry: (typeof given)[number], key: keyof typeof attributeTitles): Parsed<number> => {
    const stated = named(/^(radius)?units?$/)
      .find(() => key === "radius")
      ?.text.toLowerCase();
    const unit = matchTitle(entry.title, attributeTitles[key])?.unit ?? stated ?? "m";
    if (unitsOf(unit) !== "metres") return refuseValue(entry.title, `is in ${quote(unit)}; give it in metres`);
    const value = numberOf(entry.text.replace(/\s*m$/, ""));
    if (value !== undefined && value >= 0 && value < 1e7) return E.right(value);
    return refuseValue(entry.title, `must be a number of metres, 0 or more, not ${quote(entry.text)}`);
  };

  return pipe(
    E.Do,
    // A drawn circle is often saved as a polygon that still has its radius.
    E.bind("radius", length("radius", kind !== "polygon")),
    E.bind("diameter", length("diameter", kind === "point")),
    E.bind("width", length("width", kind === "line")),
    E.bind("margin", length("margin", true)),
    E.map(({ radius, diameter, width, margin }) => ({
      name,
      radius: Math.max(radius, diameter / 2, width / 2),
      margin,
      ...markOf(given),
    })),
  );
}

function markOf(given: readonly { title: string; text: string }[]): Attributes {
  for (const key of ["exclusion", "inclusion"] as const) {
    const entry = given.find(({ title }) => matchTitle(title, attributeTitles[key]));
    if (!entry) continue;
    const [isTrue, isFalse] = [/^(true|yes|y|x|1)$/i, /^(false|no|n|0)$/i].map((word) => word.test(entry.text));
    if (!isTrue && !isFalse) return { doubt: `${quote(entry.title)} must be true or false, not ${quote(entry.text)}` };
    return isTrue === (key === "exclusion") ? { role: "exclusion" } : { isIncluded: isTrue };
  }
  const marks = given.filter(({ title, text }) => marksExclusion(title, text));
  const isPlain = (text: string): boolean =>
    /^(exclusion|keep|no\b|nfz)/i.test(text) || exclusionValue.test(text.replace(/[\d_\s]+/g, " ").trim());
  return marks.length === 0 ? {} : { role: "exclusion", isGuessed: !marks.some(({ text }) => isPlain(text)) };
}
