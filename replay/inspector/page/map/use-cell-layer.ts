import { useMemo } from "preact/hooks";
import { cellPicture } from "../../model/cell-picture.ts";
import { LocalViews } from "../../model/local-views.ts";
import { VisitCounts } from "../../model/visits.ts";
import type { Scene } from "../scene.ts";
import type { CellLayer } from "./draw-cells.ts";

/** The chosen layer; a robot's own view only while a robot is selected. */
export function layerOf({ choices: { layer = "coverage" }, robot }: Scene): "coverage" | "visits" | "local" {
  return layer === "local" && robot === undefined ? "coverage" : layer;
}

/** The cells of the chosen layer. It changes once a step, not once a frame. */
export function useCellLayer(scene: Scene): CellLayer {
  const { recording, horizon, next, robot, choices, session } = scene;
  const layer = layerOf(scene);
  const steps = Math.floor(scene.offset);
  const visits = useMemo(() => (layer === "visits" ? new VisitCounts(recording) : undefined), [layer]);
  const owner = layer === "local" ? robot : undefined;
  const local = useMemo(() => (owner === undefined ? undefined : new LocalViews(recording, owner)), [owner]);
  const kinds = useMemo(
    () => (local ? local.at(horizon).cells().slice() : cellPicture(recording, horizon, steps)),
    [local, horizon, next, steps],
  );
  return useMemo(
    () => ({
      grid: recording.settings,
      kinds,
      visits: visits?.at(horizon, steps),
      hindsight: choices.showsHindsight ? recording.hindsight : undefined,
    }),
    [kinds, visits, choices.showsHindsight, recording.last, session.closed],
  );
}
