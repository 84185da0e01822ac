import { expect, test } from "vitest";
import { rolling } from "../../src/index.ts";
import { checkTakeover, liveSettingsOf } from "../../src/mission/live-settings.ts";
import { mapOf } from "../harness/pictures.ts";

const frame = { cellMetres: 5, originX: 0, originY: 0, yaw: 0, geoOrigin: { latitude: 47, longitude: 8 } };
const ground = { width: 3, height: 1, frame, keepOut: [[2, 0, 1]] };
const request = { mission: "m", ground, robots: 1, prior: mapOf("..."), battery: { capacity: 9, recharge: 1 } };
const recorded = liveSettingsOf(request, rolling);

test("a live mission rechecks hidden obstacles unless told otherwise", () => {
  expect(recorded.recheck).toEqual({ mode: "hidden", afterSeconds: 10 });
  expect(liveSettingsOf({ ...request, recheck: "none" }, rolling).recheck).toBeUndefined();
});

test("a takeover may repeat the settings or leave them out", () => {
  expect(() => checkTakeover(recorded, { ...request, timing: "lockstep", recheck: "hidden" })).not.toThrow();
  expect(() => checkTakeover(recorded, { mission: "m" })).not.toThrow();
});

test.each([
  [{ robots: 2 }, "robots 1, not 2"],
  [{ returns: true }, "return false, not true"],
  [{ recheck: "none" }, 'recheck "hidden", not "none"'],
  [{ prior: mapOf(".#.") }, "another prior"],
  [{ battery: { capacity: 8, recharge: 1 } }, "other batteries or docks"],
  [{ ground: { ...ground, keepOut: [[1, 0, 1]] } }, "other zone or keep-out areas"],
  [{ ground: { ...ground, frame: { ...frame, geoOrigin: { latitude: 47.0001, longitude: 8 } } } }, "began with frame"],
])("a takeover with %j is refused", (change, cause) => {
  expect(() => checkTakeover(recorded, { ...request, ...change })).toThrow(cause);
});
