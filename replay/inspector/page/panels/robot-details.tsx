import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { toMetres } from "../../../../src/frame.ts";
import { cellOf, formatCell, headings, type Pose } from "../../../../src/grid.ts";
import { placementOf, routeOf } from "../../model/fleet.ts";
import { LocalViews } from "../../model/local-views.ts";
import { activityAt, movesMade, poseAt } from "../../model/motion.ts";
import { formatCount, shortened } from "../../model/wording.ts";
import { useCanvas } from "../canvas.ts";
import { drawCells, paintCells, windowOf } from "../map/draw-cells.ts";
import { drawPaths, drawRobots } from "../map/draw-fleet.ts";
import type { SceneProps } from "../scene.ts";
import { Facts, IconButton } from "../widgets.tsx";
import { RobotField } from "./robot-field.tsx";

interface RobotProps extends SceneProps {
  readonly robot: number;
}

export function RobotDetails({ scene, robot }: RobotProps): JSX.Element {
  const { recording, horizon, next, controls } = scene;
  const steps = Math.floor(scene.offset);
  const { presence, following, remaining, loss } = horizon.planned.robots[robot];
  const activity = activityAt(recording, horizon, robot, steps);
  const pose = poseAt(recording, horizon, robot, steps);
  const { goal } = routeOf(recording, horizon, robot);
  const done = Math.min(steps, movesMade(recording, horizon, robot).length);
  const { frame } = recording.last.planned;
  const metres = frame && toMetres(frame, recording.settings, cellOf(pose));
  const fault = next?.reports.get(robot)?.fault;
  const facing = recording.settings.model === "turtlebot" ? ` facing ${pose.heading}` : "";
  const role = horizon.gathered.robots[robot].remaining ? "keeps its path" : "participant";
  return (
    <>
      <div class="heading">
        <RobotField scene={scene} />
        <span class={`status ${activity}`}>{activity}</span>
        <span class="spacer" />
        <IconButton icon="target" label="Show it on the map" onClick={() => controls.select(robot, true)} />
        <IconButton icon="close" label="Select nothing (Esc)" onClick={() => controls.select(undefined)} />
      </div>
      {presence === "absent" ? (
        <p class="note">It has not joined the mission yet.</p>
      ) : (
        <div class="beside">
          <Facts
            rows={{
              Cell: formatCell(cellOf(pose)) + facing,
              Metres: metres && `${metres.x.toFixed(2)}, ${metres.y.toFixed(2)}`,
              Role: horizon.plan && presence === "present" ? role : undefined,
              Goal: goal ? formatCell(goal) : "none",
              Path: following && (
                <code>
                  <s>{shortened(following.slice(0, done), 60)}</s>
                  {shortened(following.slice(done), 60)}
                </code>
              ),
              Remaining: remaining && <code>{shortened(remaining, 60)}</code>,
              Fault: fault && `${fault.kind}: ${fault.message}`,
              Lost: loss?.reason,
            }}
          />
          <LocalView scene={scene} robot={robot} pose={pose} />
        </div>
      )}
      <Measured scene={scene} robot={robot} />
    </>
  );
}

const cellsAcross = 9;

/** The cells around the robot, as it alone has reported them. */
function LocalView({ scene, robot, pose }: RobotProps & { readonly pose: Pose }): JSX.Element {
  const { recording, horizon, next, palette, controls, choices } = scene;
  const views = useMemo(() => new LocalViews(recording, robot), [robot]);
  const offset = Math.floor(scene.offset);
  const canvas = useCanvas(
    (context, size) => {
      const scale = size.width / cellsAcross;
      const camera = { scale, x: size.width / 2 - (pose.x + 0.5) * scale, y: size.height / 2 - (pose.y + 0.5) * scale };
      const layer = { grid: recording.settings, kinds: views.at(horizon).cells() };
      const window = windowOf(layer.grid, camera, size);
      const surface = { context, camera, size, palette };
      const placements = [placementOf(recording, horizon, routeOf(recording, horizon, robot), offset)];
      drawCells(context, { layer, window, raster: paintCells(layer, window, palette) }, camera, palette);
      drawPaths(surface, placements, { offset, length: horizon.length }, true);
      drawRobots(surface, placements, recording.settings.model === "turtlebot");
    },
    [views, horizon, next, offset, palette],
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

/** Planned against measured, for a robot with a body. */
function Measured({ scene: { recording, step }, robot }: RobotProps): JSX.Element | null {
  const samples = recording.samples.get(robot)?.filter((each) => each.step <= step) ?? [];
  const sample = samples.at(-1);
  if (!sample) return null;
  const { planned, measured, errorMetres, errorRadians } = sample;
  const worst = samples.reduce((most, each) => Math.max(most, each.errorMetres), 0);
  const degrees = (radians: number): string => `${Math.round((radians * 180) / Math.PI)}°`;
  const hasYaw = recording.settings.model === "turtlebot";
  const place = ({ x, y, yaw }: typeof planned): string =>
    `${x.toFixed(2)} m, ${y.toFixed(2)} m${hasYaw ? `, ${degrees(yaw)}` : ""}`;
  return (
    <>
      <h3>Planned against measured, step {formatCount(sample.step)}</h3>
      <Facts
        rows={{
          Planned: place(planned),
          Measured: place(measured) + (measured.z === undefined ? "" : `, ${measured.z.toFixed(1)} m up`),
          Error: `${errorMetres.toFixed(3)} m${hasYaw ? `, ${degrees(errorRadians)}` : ""}`,
          "Worst so far": `${worst.toFixed(3)} m`,
          Ranges: measured.ranges?.map((range, side) => `${headings[side]} ${range?.toFixed(2) ?? "none"}`).join(" · "),
        }}
      />
    </>
  );
}
