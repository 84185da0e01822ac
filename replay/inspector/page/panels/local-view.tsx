import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Pose } from "../../../../src/grid.ts";
import { laterPathOf, placementOf } from "../../model/fleet.ts";
import { localViewOf } from "../../model/local-view.ts";
import { useCanvas } from "../canvas.ts";
import { drawCells, paintCells, windowOf } from "../map/draw-cells.ts";
import { drawPaths, drawRobots } from "../map/draw-fleet.ts";
import type { RobotProps } from "../scene.ts";

const cellsAcross = 9;

/** The cells around the robot, as it alone has reported them. */
export function LocalView({ scene, robot, pose }: RobotProps & { readonly pose: Pose }): JSX.Element {
  const { recording, horizon, next, time, palette, controls, choices } = scene;
  const kinds = useMemo(() => localViewOf(recording, horizon, robot), [horizon, robot]);
  const canvas = useCanvas(
    (context, size) => {
      const scale = size.width / cellsAcross;
      const camera = { scale, x: size.width / 2 - (pose.x + 0.5) * scale, y: size.height / 2 - (pose.y + 0.5) * scale };
      const layer = { grid: recording.settings, kinds };
      const window = windowOf(layer.grid, camera, size);
      const surface = { context, camera, size, palette, fleetSize: recording.latest.robots.length };
      const placements = [placementOf(scene, robot)];
      drawCells(context, { layer, window, raster: paintCells(layer, window, palette) }, camera, palette);
      drawPaths(surface, placements, [{ robot, poses: laterPathOf(scene, robot, cellsAcross * 4) }], true);
      drawRobots(surface, placements, recording.settings.model === "turtlebot");
    },
    [kinds, next, time, palette],
  );
  const isOnMap = choices.layer === "local";
  return (
    <button
      type="button"
      class="local-view"
      title="Show all of it on the map"
      aria-pressed={isOnMap}
      onClick={() => controls.set({ layer: isOnMap ? "coverage" : "local" })}
    >
      <canvas ref={canvas} />
      Local view
    </button>
  );
}
