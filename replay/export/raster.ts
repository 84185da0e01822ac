import type { Cell, GridSize } from "../../src/grid.ts";
import { channelsOf, colours } from "./palette.ts";
import { hollowShare, lineWidth, markerRadius, type Picture, pixelsPerCell } from "./picture.ts";

/** Red, green and blue for each pixel, top row first. */
export interface Raster extends GridSize {
  readonly data: Uint8Array;
}

/** The picture's grid and nothing around it, so that pixels and cells stay a whole factor apart. */
export function rasterOf(picture: Picture): Raster {
  const scale = pixelsPerCell(picture);
  const [width, height] = [picture.width * scale, picture.height * scale];
  const raster = { width, height, data: new Uint8Array(3 * width * height) };
  const palette = picture.palette.map(channelsOf);
  picture.cells.forEach((colour, index) => {
    fillBox(
      raster,
      (index % picture.width) * scale,
      Math.floor(index / picture.width) * scale,
      scale,
      scale,
      palette[colour],
    );
  });
  const inset = Math.round((scale * (1 - lineWidth)) / 2 - 0.25);
  const thickness = scale - 2 * inset;
  for (const { colour, eastward, southward } of picture.lines) {
    const channels = channelsOf(colour);
    const line = (x: number, y: number, east: number, south: number): void =>
      fillBox(
        raster,
        x * scale + inset,
        y * scale + inset,
        east * scale + thickness,
        south * scale + thickness,
        channels,
      );
    for (const [x, y, length] of eastward) line(x, y, length, 0);
    for (const [x, y, length] of southward) line(x, y, 0, length);
  }
  const radius = markerRadius(picture) * scale;
  for (const { cell, colour, isHollow } of picture.markers) {
    const centre = [(cell[0] + 0.5) * scale, (cell[1] + 0.5) * scale] as const;
    fillDisc(raster, centre, radius, channelsOf(colour));
    if (isHollow) fillDisc(raster, centre, radius * hollowShare, channelsOf(colours.paper));
  }
  return raster;
}

function fillBox(raster: Raster, left: number, top: number, width: number, height: number, channels: number[]): void {
  for (let y = top; y < top + height; y++) for (let x = left; x < left + width; x++) blend(raster, x, y, channels, 1);
}

function fillDisc(raster: Raster, [centreX, centreY]: Cell, radius: number, channels: number[]): void {
  for (let y = Math.max(0, Math.floor(centreY - radius)); y < Math.min(raster.height, centreY + radius); y++) {
    for (let x = Math.max(0, Math.floor(centreX - radius)); x < Math.min(raster.width, centreX + radius); x++) {
      const cover = radius + 0.5 - Math.hypot(x + 0.5 - centreX, y + 0.5 - centreY);
      if (cover > 0) blend(raster, x, y, channels, Math.min(1, cover));
    }
  }
}

function blend({ width, data }: Raster, x: number, y: number, channels: number[], cover: number): void {
  for (let channel = 0, at = 3 * (y * width + x); channel < 3; channel++, at++) {
    data[at] += Math.round((channels[channel] - data[at]) * cover);
  }
}
