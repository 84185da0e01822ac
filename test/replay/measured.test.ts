import { expect, test } from "vitest";
import { compareMotion, type MotionSample } from "../../replay/measured.ts";
import { Script } from "./script.ts";

// The grid is turned a quarter to the left, so its east is the world's +y. Cell (x, 0) lies at (9.5, 20.5 + x).
const settings = { model: "turtlebot", frame: { cellMetres: 1, originX: 10, originY: 20, yaw: Math.PI / 2 } } as const;
const measured = (done: number, y: number, yaw = Math.PI / 2) => ({ done, x: 9.5, y, yaw });
const underWay = () =>
  new Script("0...1...", settings)
    .plan({ 0: "F" })
    .view(0, { measured: [measured(1, 21.6)] })
    .plan({ 0: "HF", 1: "F" });

test("each measurement is set beside its planned pose, in the world's frame", async () => {
  const samples: MotionSample[] = [];
  const log = underWay()
    .view(0, { measured: [measured(2, 22.2)] })
    .follow()
    .log();
  const summary = await compareMotion(log, { onSample: (sample) => samples.push(sample) });
  const near = (value: number) => expect.closeTo(value, 9);
  expect(samples).toMatchObject([
    { horizon: 1, step: 1, planned: { x: near(9.5), y: near(21.5), yaw: near(Math.PI / 2) }, errorMetres: near(0.1) },
    { horizon: 2, step: 3, planned: { y: near(22.5) }, errorMetres: near(0.3), errorRadians: near(0) },
  ]);
  expect(summary).toEqual({ samples: 2, meanErrorMetres: near(0.2), worst: samples[1], firstDeparture: undefined });
  expect((await compareMotion(log, { toleranceMetres: 0.25 })).firstDeparture).toMatchObject({ horizon: 2, step: 3 });
});

test.each([
  [
    (script) => script.view(0, { measured: [measured(2, 21.8)] }),
    { robot: 0, step: 3, reason: "it is 0.70 m from the centre of (2, 0)" },
  ],
  [
    (script) => script.view(0, { measured: [measured(2, 22.5, -Math.PI)] }),
    { robot: 0, step: 3, reason: "it faces 90° off E" },
  ],
  [
    (script) => script.view(0, { done: 1, fault: { kind: "stuck", message: "no motion" } }),
    { robot: 0, step: 3, reason: "stuck: no motion" },
  ],
  [(script) => script.lose(1, [4, 0]), { robot: 1, step: 3, reason: "it is lost: silent for 30 s" }],
  [
    (script) => script.view(0, { measured: [measured(2, 30)] }).view(1, { measured: [measured(1, 24.5)] }),
    { robot: 1, step: 2, reason: "it is 1.00 m from the centre of (5, 0)" },
  ],
])("the earliest departure is named (%#)", async (finish, departure) => {
  expect((await compareMotion(finish(underWay()).log())).firstDeparture).toEqual({ horizon: 2, ...departure });
});
