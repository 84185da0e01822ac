import fc from "fast-check";
import { expect, test } from "vitest";
import { models } from "../../../src/motion.ts";
import { Latecomers } from "../../../src/planners/rolling/latecomers.ts";
import { searchFrom } from "../../../src/planners/rolling/route-search.ts";
import { type Agent, regionAt, Situation } from "../../../src/planners/rolling/situation.ts";
import { Ground } from "../../../src/planners/rolling/terrain.ts";
import { View } from "../../../src/view.ts";

function isInTime(situation: Situation, cell: number, heading: number) {
  let inTime = false;
  const visit = (goal: number, steps: number) => {
    inTime ||= situation.terrain.ground[goal] === Ground.goal && steps - 1 < regionAt(situation, goal).latestStart;
  };
  searchFrom(situation, { cell, heading }, { coveredToll: 0, reaches: () => true, visit });
  return inTime;
}

test.each(models)("a %s is a latecomer just if its own search would be in vain whichever way it faced", (model) => {
  const row = fc.string({ unit: fc.constantFrom(..."..............####?g"), minLength: 9, maxLength: 9 });
  const holds = (rows: string[], reliefs: number[]) => {
    const situation = new Situation(View.fromRows(rows), model, false);
    const { goals, regions } = situation.survey();
    fc.pre(goals.length > 0);
    for (const [id, region] of regions.entries()) region.relief = reliefs[id % reliefs.length];
    const { ground } = situation.terrain;
    const seekers = [...ground.keys()].flatMap((cell) => (ground[cell] === Ground.covered ? ({ cell } as Agent) : []));
    const latecomers = new Latecomers(situation, seekers);
    latecomers.noteVainSearch(Number.POSITIVE_INFINITY);
    expect(seekers.filter((agent) => latecomers.has(agent))).toEqual(
      seekers.filter(({ cell }) => ![0, 1, 2, 3].some((heading) => isInTime(situation, cell, heading))),
    );
  };
  const rows = fc.array(row, { minLength: 7, maxLength: 7 });
  fc.assert(fc.property(rows, fc.array(fc.nat(6), { minLength: 1 }), holds), { seed: 1 });
});
