import fc from "fast-check";
import { expect, test } from "vitest";
import { type AnyMachineSnapshot, transition } from "xstate";
import { coordinatorMachine } from "../../machines/coordinator.ts";
import { timings } from "../../src/planners/planner.ts";
import { rolling } from "../../src/planners/rolling/planner.ts";
import { Site } from "../faults/site.ts";
import { mapOf } from "../harness/pictures.ts";

const map = mapOf("01..# .#... 2..#.");
const robot = fc.nat(2);
const cells = fc.tuple(fc.nat(4), fc.nat(2)).map(([x, y]) => [[x, y, 1]]);
const happening = fc.oneof(
  fc.record({ type: fc.constantFrom("pause", "resume") }),
  fc.record({ type: fc.constantFrom("kill", "restart", "retire", "gone", "admit", "release"), robot }),
  fc.record({ type: fc.constantFrom("keep-out", "lift", "reopen"), cells }),
);

function textOf({ value, status, context: { ports: _ports, ...context } }: AnyMachineSnapshot) {
  return JSON.stringify({ value, status, context });
}

test("transition() agrees with a running actor at every event, and leaves the state before it as it was", async () => {
  const seen = new Set<string>();
  const property = fc.asyncProperty(
    fc.nat(),
    fc.constantFrom(...timings),
    fc.array(fc.tuple(fc.nat(400), happening), { maxLength: 5 }),
    async (seed, timing, happenings) => {
      const site = new Site({ map, starts: map.starts, planner: rolling, timing, seed });
      const coordinator = site.startCoordinator();
      const steps = [{ event: undefined, snapshot: coordinator.actor.getSnapshot(), text: "" }];
      steps[0].text = textOf(steps[0].snapshot);
      coordinator.actor.system.inspect(({ type, event, snapshot }) => {
        if (type === "@xstate.snapshot") steps.push({ event, snapshot, text: textOf(snapshot) });
      });
      map.starts.forEach((pose, id) => {
        site.floor.place(id, pose, 100);
        site.startRobot(id);
      });
      for (const [afterMs, request] of happenings) {
        await site.clock.runUntil(() => false, afterMs);
        const running = site.robot(request.robot);
        if (request.type === "kill") Object.assign(running?.host ?? {}, { isAlive: false });
        else if (request.type !== "restart") void coordinator.operate(request);
        else if (!running) site.startRobot(request.robot);
      }
      await site.clock.runUntil(() => site.state?.ending !== undefined, 4000);

      for (let at = 1; at < steps.length; at++) {
        const [before, { event, text }] = [steps[at - 1], steps[at]];
        seen.add(event.reports?.length > 1 ? "several reports" : event.type);
        expect(textOf(transition(coordinatorMachine, before.snapshot, event)[0])).toBe(text);
        expect(textOf(before.snapshot)).toBe(before.text);
      }
    },
  );
  await fc.assert(property, { seed: 11, numRuns: 20 });
  expect([...seen]).toEqual(
    expect.arrayContaining(["reports", "several reports", "command", "sealed", "stored", "tick", "probed"]),
  );
});
