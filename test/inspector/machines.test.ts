import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { setup } from "xstate";
import { allStates, chartOf } from "../../replay/statecharts/chart.ts";
import { layOut } from "../../replay/statecharts/layout.ts";
import { charts } from "../../replay/statecharts/machines.ts";
import { formatMermaid } from "../../replay/statecharts/mermaid.ts";
import type { Box } from "../../replay/statecharts/placed.ts";
import { formatSvg } from "../../replay/statecharts/svg.ts";
import { covey, projectRoot } from "../harness/cli.ts";

const door = setup({
  delays: { patience: 2500 },
  guards: { hasKey: () => true },
  actions: { ring: () => {} },
}).createMachine({
  id: "door",
  initial: "shut",
  on: { smash: ".broken" },
  states: {
    shut: { on: { push: [{ guard: "hasKey", target: "open" }, { actions: "ring" }] } },
    open: {
      initial: "ajar",
      after: { patience: "shut" },
      states: { ajar: { always: { guard: "hasKey", target: "wide" } }, wide: {} },
    },
    broken: { type: "final" },
  },
});

test("a chart is read from the definition, with guards and timeouts on its edges", () => {
  expect(formatMermaid([chartOf(door, {})])).toBe(`stateDiagram-v2
  state door {
    [*] --> door_shut
    state "shut" as door_shut
    state "open" as door_open {
      [*] --> door_open_ajar
      state "ajar" as door_open_ajar
      state "wide" as door_open_wide
    }
    state "broken" as door_broken
    state "in any state" as door_any
    door_broken --> [*]
  }
  door_any --> door_broken: smash
  door_shut --> door_open: push [hasKey]
  door_open --> door_shut: after patience (2.5 s)
  door_open_ajar --> door_open_wide: [hasKey]
`);
});

test.each(Object.values(charts))(
  "in the picture of the $id, every state is placed and no label hides another",
  async (chart) => {
    const { states, edges } = await layOut(chart, true);
    expect(states.map(({ id }) => id)).toEqual(expect.arrayContaining(allStates(chart.states).map(({ id }) => id)));
    const boxes: Box[] = [
      ...states.filter(({ kind }) => kind !== "compound"),
      ...edges.flatMap(({ label }) => label ?? []),
    ];
    const overlap = (a: Box, b: Box) =>
      a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
    expect(boxes.filter((box, at) => boxes.slice(0, at).some((other) => overlap(box, other)))).toEqual([]);
  },
);

// `npx vitest run test/inspector/machines -u` redraws the pictures.
test.each(Object.values(charts))("docs/architecture.md shows the $id as it is defined today", async (chart) => {
  await expect(await formatSvg([chart])).toMatchFileSnapshot(join(projectRoot, `docs/images/${chart.id}.svg`));
  expect(readFileSync(join(projectRoot, "docs/architecture.md"), "utf8")).toContain(`(images/${chart.id}.svg)`);
});

test("the command prints one machine or all", async () => {
  expect(JSON.parse((await covey("machines", "--format", "json")).stdout)).toEqual(charts);
  expect((await covey("machines", "--format", "svg", "--machine", "membership")).stdout).toBe(
    await formatSvg([charts.membership]),
  );
});
