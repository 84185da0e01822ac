import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import { numberOf } from "../numbers.ts";
import { type Parsed, quote, refuse } from "../parsing.ts";
import { matchTitle, unitsOf } from "../tables/titles.ts";
import type { Attributes, Geometry } from "./shape.ts";

const exclusionWords =
  "exclusions?|excluded?|keep\\W?outs?|no\\W?(go|fly|mow)(zone|area)?s?|nfz|obstacles?|forbidden|restricted";
const exclusionText = new RegExp(`(?<![a-z]|\\b(no|non|not|with|without)\\W)(${exclusionWords})(?![a-z])`);
const exclusionValue = new RegExp(`^(${exclusionWords}|hole)\\W?(zone|area)?$`, "i");

/** The titles of the columns and properties that say something of a shape. */
export const attributeTitles = {
  name: /^(name|title|label)$/,
  kind: /^((zone|area|feature|fence)?type|role|kind|class|category|layer|usage)$/,
  exclusion: new RegExp(`^(is)?(${exclusionWords})(zone|area)?$`),
  inclusion: /^(is)?(inclusion|included?)$/,
  radius: /^(radius|r)$/,
  diameter: /^diam(eter)?$/,
  width: /^width$/,
  margin: /^(margin|buffer|clearance)$/,
};

/** Such as "exclusion 2", "no_fly" or "KeepOutZone". */
export function namesExclusion(text: string): boolean {
  const words = text.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2").replaceAll("_", " ");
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

  const length = (key: "radius" | "diameter" | "width" | "margin", applies: boolean) => (): Parsed<number> => {
    const [entry] = applies ? named(attributeTitles[key]) : [];
    if (!entry) return E.right(0);
    const stated = named(/^(radius)?units?$/)
      .find(() => key === "radius")
      ?.text.toLowerCase();
    const unit = matchTitle(entry.title, attributeTitles[key])?.unit ?? stated ?? "m";
    if (unitsOf(unit) !== "metres") return refuseValue(entry.title, `is in ${quote(unit)}; give it in metres`);
    const value = numberOf(entry.text.replace(/\s*m$/, ""));
    if (value !== undefined && value >= 0 && value < 1e7) return E.right(value);
    return refuseValue(entry.title, `must be a number of metres, 0 or more, not ${quote(entry.text)}`);
  };
  const flag = (key: "exclusion" | "inclusion") => (): Parsed<boolean | undefined> => {
    const [entry] = named(attributeTitles[key]);
    if (!entry) return E.right(undefined);
    if (/^(true|yes|y|x|1)$/i.test(entry.text)) return E.right(true);
    if (/^(false|no|n|0)$/i.test(entry.text)) return E.right(false);
    return refuseValue(entry.title, `must be true or false, not ${quote(entry.text)}`);
  };

  return pipe(
    E.Do,
    // A drawn circle is often saved as a polygon that still has its radius.
    E.bind("radius", length("radius", kind !== "polygon")),
    E.bind("diameter", length("diameter", kind === "point")),
    E.bind("width", length("width", kind === "line")),
    E.bind("margin", length("margin", true)),
    E.bind("exclusion", flag("exclusion")),
    E.bind("inclusion", flag("inclusion")),
    E.map(({ radius, diameter, width, margin, exclusion, inclusion }): Attributes => {
      const isMarked =
        exclusion ??
        (inclusion === undefined ? given.some(({ title, text }) => marksExclusion(title, text)) : !inclusion);
      return {
        name,
        radius: Math.max(radius, diameter / 2, width / 2),
        margin,
        ...(isMarked && { role: "exclusion" }),
      };
    }),
  );
}
