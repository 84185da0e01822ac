import type { JSX } from "preact";
import { blockedCells } from "../../../../src/mission/state.ts";
import { type CellKind, cellKindNames } from "../../model/cell-picture.ts";
import type { Scene, SceneProps } from "../scene.ts";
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
  const { choices, sides } = scene;
  const layer = layerOf(scene);
  const inAny = (holds: (side: Scene) => unknown): boolean => sides.some(holds);
  const keepsPaths = inAny(({ recording }) => recording.settings.planner.keepsPaths);
  const hasPrior = layer !== "local" && inAny(({ recording }) => recording.settings.prior);
  const kinds: Record<CellKind, boolean> = {
    unexplored: true,
    obstacle: true,
    goal: true,
    reserved: keepsPaths && layer !== "local",
    covered: layer !== "robots",
    transit: inAny(({ recording }) => recording.settings.transit),
    keptOut: inAny(({ gathered }) => gathered.view.counts.keptOut > 0),
    blocked: inAny(({ gathered }) => blockedCells(gathered).length > 0),
    appeared: hasPrior,
    vanished: hasPrior,
  };
  const cells = (Object.keys(kinds) as CellKind[]).map((kind): Entry => kinds[kind] && [kind, cellKindNames[kind]]);
  const hasLater = keepsPaths || inAny(({ planned }) => planned.robots.some(({ route }) => route));
  const hasBatteries = inAny(({ recording }) => recording.settings.battery);
  const entries: Entry[] = [
    ...(layer === "visits" ? visitEntries : cells),
    layer === "robots" && ["covered", "Covered, in its robot's colour", "robots"],
    choices.showsPaths && ["path", "Planned", "solid"],
    choices.showsPaths && hasLater && ["path", "Remaining", "dashed"],
    inAny(({ recording }) => recording.settings.timing) && ["stopped", "Waits for", "solid"],
    hasBatteries && ["good", "Dock"],
    hasBatteries && scene.robot !== undefined && ["good", "Way back", "dashed"],
    inAny(({ horizon }) => horizon.refusedPlan) && ["danger", "Refused", "dashed"],
    inAny(({ recording }) => recording.samples.size > 0) && ["measured", "Measured", "solid"],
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
