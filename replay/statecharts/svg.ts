import type { Chart } from "./chart.ts";
import { drawChart, type Shape } from "./drawing.ts";
import { layOut } from "./layout.ts";

const style = `
text { font: 11px ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace; fill: #4d5868 }
.name, .heading { font: 600 13px system-ui, "Segoe UI", Helvetica, Arial, sans-serif; fill: #17202e }
.heading { font-size: 17px }
.state rect { fill: #eef4fd; stroke: #1565d8 }
.compound rect { fill: #f8f9fb; stroke: #8b96a8 }
.any rect { fill: #fff; stroke: #8b96a8; stroke-dasharray: 4 3 }
.start, .head { fill: #4d5868 }
.line { fill: none; stroke: #6b7688; stroke-width: 1.2 }
.edge rect { fill: #fff; stroke: #dde2ea }
.trigger { fill: #17202e }`;

const marginPx = 16;
const headingPx = 28;

/** One picture, with the charts one below the other. */
export async function formatSvg(charts: readonly Chart[]): Promise<string> {
  const lines: string[] = [];
  let [width, height] = [0, marginPx];
  for (const chart of charts) {
    const layout = await layOut(chart, true);
    lines.push(
      `<text class="heading" x="${marginPx + 8}" y="${height + 18}">${escaped(chart.id)}</text>`,
      `<g transform="translate(${marginPx} ${height + headingPx})">`,
      ...drawChart(layout).map(markupOf),
      "</g>",
    );
    width = Math.max(width, layout.width + 2 * marginPx);
    height += headingPx + layout.height + marginPx;
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`,
    `<title>Statechart: ${escaped(charts.map(({ id }) => id).join(" and "))}</title>`,
    `<style>${style}\n</style>`,
    `<rect width="${width}" height="${height}" rx="8" fill="#fff"/>`,
    ...lines,
    "</svg>\n",
  ].join("\n");
}

function markupOf({ tag, attributes, content }: Shape): string {
  const pairs = Object.entries(attributes).map(([name, value]) => ` ${name}="${escaped(String(value))}"`);
  const inner = typeof content === "string" ? escaped(content) : content.map(markupOf).join("");
  return inner === "" ? `<${tag}${pairs.join("")}/>` : `<${tag}${pairs.join("")}>${inner}</${tag}>`;
}

function escaped(text: string): string {
  return text.replace(/[<>&"]/g, (letter) => `&#${letter.charCodeAt(0)};`);
}
