import type { JSX } from "preact";
import { blockedCells } from "../../../../src/mission/state.ts";
import type { SceneProps } from "../scene.ts";
import { visitShades } from "../theme.ts";
import { Swatch } from "../widgets.tsx";
import { visitBands } from "./draw-cells.ts";
import { layerOf } from "./use-cell-layer.ts";

type Entry = readonly [colour: string, label: string, shape?: string] | false;

const visitEntries: Entry[] = visitBands.map((least, band) => {
  const most = visitBands[band + 1] - 1;
  const label = most === least ? String(least) : Number.isNaN(most) ? `${least} or more` : `${least}–${most}`;
  return [visitShades[band], band === 0 ? "1 visit" : label];
});

/** Names what the map shows at this moment, and nothing that it does not. */
export function Legend({ scene }: SceneProps): JSX.Element {
  const { recording, horizon, choices } = scene;
  const { keepsPaths } = recording.settings.planner;
  const layer = layerOf(scene);
  const cells: Entry[] = [
    ["unexplored", "Unexplored"],
    ["obstacle", "Obstacle"],
    ["goal", "Goal"],
    keepsPaths && layer === "coverage" && ["reserved", "Reserved"],
    ["covered", "Covered"],
    horizon.gathered.view.counts.keptOut > 0 && ["keptOut", "Keep out"],
    blockedCells(horizon.gathered).length > 0 && ["blocked", "Blocked"],
  ];
  const entries: Entry[] = [
    ...(layer === "visits" ? visitEntries : cells),
    choices.showsPaths && ["path", "Planned", "solid"],
    choices.showsPaths && keepsPaths && ["path", "Remaining", "dashed"],
    recording.samples.size > 0 && ["measured", "Measured", "solid"],
  ];
  return (
    <ul class="legend" aria-label="Legend">
      {entries
        .filter((entry) => entry !== false)
        .map(([colour, label, shape]) => (
          <li key={label}>
            <Swatch colour={colour} shape={shape} />
            {label}
          </li>
        ))}
    </ul>
  );
}
