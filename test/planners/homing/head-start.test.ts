import { expect, test } from "vitest";
import { mapOf } from "../../harness/pictures.ts";
import { drive } from "./drive.ts";

test("a robot may follow one that has a head start and no trip yet", () => {
  const map = mapOf("20#3 14.. .##. ....");
  expect(drive(map, mapOf("2.#. .0.4 .##3 ...1").starts, map.starts).away).toEqual([]);
});
