import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { findComponents } from "../../src/maps/components.ts";
import { generateMap, mapKinds } from "../../src/maps/generate.ts";

describe.each(mapKinds)("a generated map of kind %s", (kind) => {
  test("has the size asked for and one component, at any size", () => {
    const side = fc.integer({ min: 1, max: 70 });
    const property = fc.property(side, side, fc.nat(), (width, height, seed) => {
      const map = generateMap({ kind, width, height, seed });
      expect([map.width, map.height, map.free.length, findComponents(map).sizes.length]).toEqual([
        width,
        height,
        width * height,
        1,
      ]);
    });
    fc.assert(property, { seed: 3, numRuns: 300 });
  });

  test("depends on its seed and nothing else, and is mostly floor", () => {
    const cells = (seed: number) => generateMap({ kind, width: 64, height: 40, seed }).free.join("");
    expect(cells(1)).toBe(cells(1));
    expect(cells(1)).not.toBe(cells(2));
    const obstacleShare = cells(1).replaceAll("1", "").length / (64 * 40);
    expect(obstacleShare).toBeGreaterThan(0.04);
    expect(obstacleShare).toBeLessThan(0.4);
  });
});

test.each([0, 4097, 1.5])("a side of %d is refused", (width) => {
  expect(() => generateMap({ kind: "open", width, height: 4, seed: 0 })).toThrow("each side must be from 1 to 4096");
});
