import type { RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { GridSize } from "../../../src/grid.ts";

/** In CSS pixels. */
export type Size = GridSize;

export function useSize(element: RefObject<Element>): Size {
  const [size, setSize] = useState<Size>({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const observed = element.current as Element;
    const measure = (): void => {
      const [width, height] = [observed.clientWidth, observed.clientHeight];
      setSize((before) => (before.width === width && before.height === height ? before : { width, height }));
    };
    const observer = new ResizeObserver(measure);
    observer.observe(observed);
    measure();
    return () => observer.disconnect();
  }, [element]);
  return size;
}

/** Clears the canvas and draws on it, in CSS pixels, whenever its size or one of `inputs` changes. */
export function useDrawing(
  canvas: RefObject<HTMLCanvasElement>,
  size: Size,
  draw: (context: CanvasRenderingContext2D, size: Size) => void,
  inputs: readonly unknown[],
): void {
  useLayoutEffect(() => {
    const element = canvas.current;
    const context = element?.getContext("2d");
    if (!element || !context || size.width === 0 || size.height === 0) return;
    const [width, height] = [size.width, size.height].map((side) => Math.round(side * devicePixelRatio));
    if (element.width !== width || element.height !== height) [element.width, element.height] = [width, height];
    context.save();
    context.clearRect(0, 0, width, height);
    context.scale(devicePixelRatio, devicePixelRatio);
    draw(context, size);
    context.restore();
  }, [size, devicePixelRatio, ...inputs]);
}

/** A canvas that the style sheet sizes. */
export function useCanvas(
  draw: (context: CanvasRenderingContext2D, size: Size) => void,
  inputs: readonly unknown[],
): RefObject<HTMLCanvasElement> {
  const canvas = useRef<HTMLCanvasElement>(null);
  useDrawing(canvas, useSize(canvas), draw, inputs);
  return canvas;
}

export function canvasFont(sizePx: number, weight = 400): string {
  return `${weight} ${sizePx}px system-ui, "Segoe UI", "Open Sans", sans-serif`;
}

/** A picture of single pixels, which `fill` paints as `pixelOf` gives them. */
export function rasterOf(size: Size, fill: (pixels: Uint32Array) => void): OffscreenCanvas {
  const image = new ImageData(size.width, size.height);
  fill(new Uint32Array(image.data.buffer));
  const raster = new OffscreenCanvas(size.width, size.height);
  raster.getContext("2d")?.putImageData(image, 0, 0);
  return raster;
}
