export type Units = "metres" | "cells" | "degrees";

const knownUnits: Readonly<Record<Units, RegExp>> = {
  metres: /^(m|metres?|meters?)$/,
  cells: /^cells?$/,
  degrees: /^(deg|degrees?|decimaldegrees|dd|°|wgs)$/,
};

const unitSuffix =
  /^(in)?(m|metres?|meters?|cells?|deg|degrees?|dd|wgs|[mck]m|ft|feet|in|inch(es)?|yd|yards?|nm|mi|miles?|px|pixels?|rad)$/;

/** Lengths that Covey does not convert, as a pattern. */
export const otherUnits = "[mck]m|(milli|centi|kilo)met(?:re|er)s?|ft|feet|foot|inch(?:es)?|yd|yards?|px|pixels?";

export function unitsOf(word: string): Units | undefined {
  return (Object.keys(knownUnits) as Units[]).find((units) => knownUnits[units].test(word));
}

/**
 * Whether the title of a column or a property is the `name`, and the unit that it states, if any: "Radius (m)",
 * "radius_m" and "radiusM" all give "m". Letter case, digits and punctuation are ignored.
 */
export function matchTitle(title: string, name: RegExp): { readonly unit?: string } | undefined {
  const [, bare, bracketed] = /^([^([]*)(?:[([](.*))?/s.exec(title.toLowerCase()) ?? [];
  const [word, unit] = [bare.replace(/[^a-z]/g, ""), bracketed?.replace(/^in |[^a-z°]/g, "")];
  if (name.test(word)) return { unit: unit || undefined };
  for (let cut = word.length - 1; cut > 0; cut--) {
    const suffix = unitSuffix.exec(word.slice(cut))?.[2];
    if (suffix && name.test(word.slice(0, cut))) return { unit: suffix };
  }
  return undefined;
}
