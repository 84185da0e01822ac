import { useMemo } from "preact/hooks";
import { cellPicture } from "../../model/cell-picture.ts";
import type { Link } from "../../model/link.ts";
import { localViewOf } from "../../model/local-view.ts";
import { VisitCounts } from "../../model/visits.ts";
import type { Scene } from "../scene.ts";
import type { CellLayer } from "./draw-cells.ts";

/** The chosen layer; a robot's own view only while a robot is selected. */
export function layerOf({ choices: { layer = "coverage" }, robot }: Scene): NonNullable<Link["layer"]> {
  return layer === "local" && robot === undefined ? "coverage" : layer;
}

/** The cells of the chosen layer. It changes once a step, or five times a second, and not once a frame. */
export function useCellLayer(scene: Scene): CellLayer {
  const { recording, horizon, next, robot, choices, session } = scene;
  const layer = layerOf(scene);
  const tick = recording.settings.timing ? Math.floor(scene.time * 5) : scene.stepsDone;
  const visits = useMemo(() => (layer === "visits" ? new VisitCounts(recording) : undefined), [layer, recording]);
  const owner = layer === "local" ? robot : undefined;
  const kinds = useMemo(
    () => (owner === undefined ? cellPicture(scene) : localViewOf(recording, horizon, owner)),
    [owner, horizon, next, tick],
  );
  return useMemo(
    () => ({
      grid: recording.settings,
      kinds,
      visits: visits?.at(scene),
      coveredBy: layer === "robots" ? recording.tracks.coveredBy : undefined,
      hindsight: choices.showsHindsight ? recording.hindsight : undefined,
    }),
    [kinds, layer, choices.showsHindsight, recording.last, session.closed],
  );
}
