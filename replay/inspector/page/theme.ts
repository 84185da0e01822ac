import { cellKinds } from "../model/cell-picture.ts";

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
  #chosen = withStorage((storage) => storage.getItem(storageKey));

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
    withStorage((storage) => storage.setItem(storageKey, chosen));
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

/** A browser may forbid storage; the choice then lasts as long as the page. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/** A colour as the four bytes of a pixel in an `ImageData`. */
export function pixelOf(colour: string): number {
  const bytes = [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));
  return new Uint32Array(Uint8Array.of(...bytes, 255).buffer)[0];
}
