import { channelsOf } from "../../export/palette.ts";
import { cellKinds } from "../model/cell-picture.ts";
import { withStorage } from "./storage.ts";

export const visitShades = ["visits1", "visits2", "visits3", "visits4", "visits5"] as const;
const robotColours = ["moving", "idle", "stopped", "lost"] as const;
const others = [
  "hindsight",
  "surface",
  "ink",
  "muted",
  "line",
  "accent",
  "danger",
  "good",
  "lane",
  "revisiting",
  "turning",
  "beside",
  "path",
  "measured",
] as const;
const colourNames = [...cellKinds, ...robotColours, ...visitShades, ...others];

/** The style sheet's colours as #rrggbb, for the canvases. */
export type Palette = Readonly<Record<(typeof colourNames)[number], string>>;

const storageKey = "covey-theme";

/** Light or dark: the system's, until the user picks one. */
export class Theme {
  palette!: Palette;
  readonly #system = matchMedia("(prefers-color-scheme: dark)");
  readonly #onChange: () => void;
  #chosen = withStorage(() => localStorage.getItem(storageKey));

  constructor(onChange: () => void) {
    this.#onChange = onChange;
    this.#system.addEventListener("change", () => this.#apply());
    this.#apply();
  }

  get isDark(): boolean {
    return this.#chosen ? this.#chosen === "dark" : this.#system.matches;
  }

  toggle(): void {
    const chosen = this.isDark ? "light" : "dark";
    this.#chosen = chosen;
    withStorage(() => localStorage.setItem(storageKey, chosen));
    this.#apply();
  }

  #apply(): void {
    document.documentElement.dataset.theme = this.isDark ? "dark" : "light";
    const style = getComputedStyle(document.documentElement);
    const read = (name: string): string =>
      style
        .getPropertyValue(`--${name}`)
        .trim()
        .replace(/^#(.)(.)(.)$/, "#$1$1$2$2$3$3");
    this.palette = Object.fromEntries(colourNames.map((name) => [name, read(name)])) as Palette;
    this.#onChange();
  }
}

/** `share` of one colour, and the rest of another. */
export function blend(colour: string, other: string, share: number): string {
  const rest = channelsOf(other);
  const levels = channelsOf(colour).map((level, at) => Math.round(level * share + rest[at] * (1 - share)));
  return `#${levels.map((level) => level.toString(16).padStart(2, "0")).join("")}`;
}

/** A colour as the four bytes of a pixel in an `ImageData`. */
export function pixelOf(colour: string): number {
  return new Uint32Array(Uint8Array.of(...channelsOf(colour), 255).buffer)[0];
}
