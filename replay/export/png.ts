import { PNG } from "pngjs";
import type { Picture } from "./picture.ts";
import { rasterOf } from "./raster.ts";

export function pngOf(picture: Picture): Uint8Array {
  const { width, height, data } = rasterOf(picture);
  const image = Object.assign(new PNG(), { width, height, data: Buffer.from(data.buffer) });
  // Rows repeat the row above, so that one filter packs as well as a search among all five.
  const up = 2;
  return PNG.sync.write(image, {
    colorType: 2,
    inputColorType: 2,
    inputHasAlpha: false,
    filterType: up,
    deflateStrategy: 0,
  });
}
