import { expect, test } from "vitest";
import { wallClock } from "../../actors/drivers/vehicle/clock.ts";
import { SensorStream } from "../../actors/drivers/vehicle/sensor-stream.ts";

test.each([
  ["a steady stream", [0, 500], [0.1, 500.1], true],
  ["a sender without stamps", [0, 0], [5, 0], true],
  ["a simulator at 60% of real time", [0, 500], [5, 503], true],
  ["a clock that was set back", [0, 500], [5, 20], true],
  ["a repeated message", [0, 500], [5, 500], false],
  ["an overtaken message", [0, 500], [5, 499], false],
  ["a backlog after a stall", [0, 500], [5, 500.1], false],
])("%s: arrival and stamp %j, then %j, is fresh: %s", (_, first, second, isFresh) => {
  let now = 0;
  const stream = new SensorStream<string>("/scan", { ...wallClock(1), now: () => now });
  for (const [arrival, stamp] of [first, second]) {
    now = arrival;
    stream.put("reading", stamp);
  }
  expect(stream.within(0.5)).toBe(isFresh ? "reading" : undefined);
});
