import { InvalidArgumentError } from "commander";
import { limits } from "../../src/limits.ts";

/** Ids such as "3", "0-15" or "0,2,4-7", each once. */
export function parseRobotIds(text: string): number[] {
  const ids = text.split(",").flatMap((part) => {
    const [, first, last = first] = /^\s*(\d+)(?:-(\d+))?\s*$/.exec(part) ?? [];
    if (first === undefined || Number(first) > Number(last) || Number(last) >= limits.robots) {
      throw new InvalidArgumentError(`It must be an id or a range, such as 3 or 0-15, from 0 to ${limits.robots - 1}.`);
    }
    return Array.from({ length: Number(last) - Number(first) + 1 }, (_, offset) => Number(first) + offset);
  });
  return [...new Set(ids)];
}
