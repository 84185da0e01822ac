import { InvalidArgumentError } from "commander";
import type { GridSize } from "../../src/grid.ts";
import { limits } from "../../src/limits.ts";

export function wholeNumber(minimum: number, maximum: number): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text.trim()) ? Number(text) : Number.NaN;
    if (value >= minimum && value <= maximum) return value;
    throw new InvalidArgumentError(`It must be a whole number from ${minimum} to ${maximum}.`);
  };
}

export function positiveNumber(text: string): number {
  const value = Number(text);
  if (Number.isFinite(value) && value > 0) return value;
  throw new InvalidArgumentError("It must be a number above 0, such as 0.5.");
}

export function numberList(text: string): number[] {
  const values = text.split(",").map(Number);
  if (values.every((value) => Number.isFinite(value) && value > 0)) return values;
  throw new InvalidArgumentError("It must be numbers above 0 with commas between, such as 1,1,0.33.");
}

export const parseSeed: (text: string) => number = wholeNumber(0, 2 ** 32 - 1);

export function parseSize(text: string): GridSize {
  const [width, height] = (/^(\d+)\s*[x×]\s*(\d+)$/i.exec(text.trim()) ?? []).slice(1).map(Number);
  if ([width, height].every((side) => side >= 1 && side <= limits.cellsPerSide)) return { width, height };
  throw new InvalidArgumentError(
    `It must be WIDTHxHEIGHT, such as 64x40, with 1 to ${limits.cellsPerSide} cells a side.`,
  );
}
