import { escapeXml } from "../../src/formats/xml.ts";
import { runsOf } from "../../src/maps/cell-runs.ts";
import { rounded } from "./metres.ts";
import { colours } from "./palette.ts";
import { hollowShare, lineWidth, markerRadius, type Picture, pixelsPerCell } from "./picture.ts";

const marginPixels = 16;
const textLinePixels = 24;
/** A generous mean for the font, since a file cannot measure its text. */
const letterPixels = 7.6;
/** Some readers refuse very long attributes. */
const shapesPerPath = 5000;

export function* svgOf(picture: Picture): Generator<string> {
  const scale = pixelsPerCell(picture);
  const legendWidths = picture.legend.map(({ label }) => Math.ceil(38 + label.length * letterPixels));
  const textWidth = Math.max(
    picture.caption.length * letterPixels,
    legendWidths.reduce((sum, width) => sum + width, 0),
  );
  const width = Math.ceil(Math.max(picture.width * scale, textWidth)) + 2 * marginPixels;
  const textTop = marginPixels + picture.height * scale;
  const height = textTop + 2 * textLinePixels + marginPixels;
  yield `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">
<title>${escapeXml(picture.caption)}</title>
<rect width="100%" height="100%" fill="${colours.paper}"/>
<g transform="translate(${marginPixels} ${marginPixels}) scale(${scale})">\n`;
  yield* drawing(picture);
  yield `</g>
<g font-family="system-ui, Helvetica, Arial, sans-serif" font-size="14" fill="${colours.ink}">
<text x="${marginPixels}" y="${textTop + textLinePixels}">${escapeXml(picture.caption)}</text>\n`;
  const baseline = textTop + 2 * textLinePixels;
  let left = marginPixels;
  for (const [at, { colour, label }] of picture.legend.entries()) {
    yield `<rect x="${left}" y="${baseline - 11}" width="12" height="12" fill="${colour}" stroke="${colours.unexplored}"/>`;
    yield `<text x="${left + 18}" y="${baseline}">${escapeXml(label)}</text>\n`;
    left += legendWidths[at];
  }
  yield "</g>\n</svg>\n";
}

function* drawing(picture: Picture): Generator<string> {
  for (const [at, colour] of picture.palette.entries()) {
    const style = `fill="${colour}" shape-rendering="crispEdges"`;
    yield* paths(style, runsOf(picture, picture.cells, at), ([x, y, length]) => `M${x} ${y}h${length}v1h-${length}z`);
  }
  for (const { colour, eastward, southward } of picture.lines) {
    const style = `fill="none" stroke="${colour}" stroke-width="${lineWidth}" stroke-linecap="round"`;
    yield* paths(style, eastward, ([x, y, length]) => `M${x}.5 ${y}.5h${length}`);
    yield* paths(style, southward, ([x, y, length]) => `M${x}.5 ${y}.5v${length}`);
  }
  for (const { cell, colour, isHollow } of picture.markers) {
    const disc = (share: number, fill: string): string =>
      `<circle cx="${cell[0]}.5" cy="${cell[1]}.5" r="${rounded(share * markerRadius(picture), 3)}" fill="${fill}"/>`;
    yield `${disc(1, colour)}${isHollow ? disc(hollowShare, colours.paper) : ""}\n`;
  }
}

function* paths<Shape>(style: string, shapes: Iterable<Shape>, trace: (shape: Shape) => string): Generator<string> {
  const pending: string[] = [];
  const path = (): string => `<path ${style} d="${pending.splice(0).join("")}"/>\n`;
  for (const shape of shapes) if (pending.push(trace(shape)) === shapesPerPath) yield path();
  if (pending.length > 0) yield path();
}
