import { escapeXml } from "../../src/formats/xml.ts";

type Attributes = Readonly<Record<string, string | number | undefined>>;

/** From the palette of Okabe and Ito, which stays distinct under each kind of colour blindness. */
export const colours = {
  blue: "#0072b2",
  orange: "#e69f00",
  green: "#009e73",
  vermilion: "#d55e00",
  purple: "#cc79a7",
  sky: "#56b4e9",
  ink: "#1f2328",
  muted: "#59636e",
  grey: "#c4c9cf",
  grid: "#e6e8eb",
} as const;

const margin = 24;

/** `content` is markup; text goes through `text` or `tooltip`. */
export function element(name: string, attributes: Attributes, ...content: readonly string[]): string {
  const pairs = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : [` ${key}="${typeof value === "number" ? round(value) : escapeXml(value)}"`],
  );
  const opening = `<${name}${pairs.join("")}`;
  return content.length === 0 ? `${opening}/>` : `${opening}>${content.join("")}</${name}>`;
}

export function text(x: number, y: number, words: string, attributes: Attributes = {}): string {
  return element("text", { x, y, ...attributes }, escapeXml(words));
}

export function tooltip(words: string): string {
  return element("title", {}, escapeXml(words));
}

function placed(x: number, y: number, content: readonly string[]): string {
  return element("g", { transform: `translate(${round(x)} ${round(y)})` }, ...content);
}

export function round(value: number): number {
  return Math.round(value * 10) / 10;
}

export function formatWhole(value: number): string {
  return Math.round(value).toLocaleString("en-US");
}

export interface Axis {
  readonly end: number;
  readonly ticks: readonly { readonly value: number; readonly label: string }[];
}

/** An axis from 0 to at least `largest`, with up to six round, whole ticks. */
export function axisFor(largest: number): Axis {
  const rough = Math.max(1, largest / 5);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const end = Math.max(1, largest);
  const values = Array.from({ length: Math.floor(end / step) + 1 }, (_, index) => index * step);
  return { end, ticks: values.map((value) => ({ value, label: formatWhole(value) })) };
}

export interface Panel {
  readonly height: number;
  readonly content: readonly string[];
}

export interface Chart {
  readonly title: string;
  readonly subtitle: string;
  /** Each mark is drawn in 24 by 12 pixels. */
  readonly legend: readonly { readonly mark: string; readonly label: string }[];
  readonly panels: readonly Panel[];
  readonly panelWidth: number;
  readonly columns: number;
  readonly footnote?: string;
}

/** A document of small panels under one title and legend, on white so that it also reads on a dark page. */
export function chartOf({ title, subtitle, legend, panels, panelWidth, columns, footnote }: Chart): string {
  const width = 2 * margin + Math.max(620, panelWidth * Math.min(columns, panels.length));
  const parts = [
    text(margin, 36, title, { "font-size": 18, "font-weight": 600 }),
    text(margin, 56, subtitle, { "font-size": 12, fill: colours.muted }),
  ];
  let [x, y] = [margin, 72];
  for (const { mark, label } of legend) {
    const length = 52 + 7 * label.length;
    if (x + length > width) [x, y] = [margin, y + 20];
    parts.push(placed(x, y, [mark, text(30, 10, label, { "font-size": 12 })]));
    x += length;
  }
  y += 32;
  for (let first = 0; first < panels.length; first += columns) {
    const line = panels.slice(first, first + columns);
    parts.push(...line.map(({ content }, column) => placed(margin + column * panelWidth, y, content)));
    y += Math.max(...line.map(({ height }) => height));
  }
  if (footnote) parts.push(text(margin, y + 4, footnote, { "font-size": 10, fill: colours.muted }));
  const height = y + margin;
  const attributes = {
    xmlns: "http://www.w3.org/2000/svg",
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: "img",
    "font-family": "system-ui, Helvetica, Arial, sans-serif",
    "font-size": 11,
    fill: colours.ink,
  };
  const background = element("rect", { width, height, fill: "#fff" });
  return `${element("svg", attributes, [tooltip(title), background, ...parts].join("\n"))}\n`;
}
