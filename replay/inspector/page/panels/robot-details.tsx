import type { JSX } from "preact";
import { toMetres } from "../../../../src/frame.ts";
import { cellOf, formatCell, headings } from "../../../../src/grid.ts";
import { goalOf, placementOf } from "../../model/fleet.ts";
import { robotIn } from "../../model/horizon.ts";
import { batteriesAt, legOf } from "../../model/instant.ts";
import { poseOn, progressOf } from "../../model/legs.ts";
import { formatCount, formatPercent, shortened } from "../../model/wording.ts";
import { RobotCommands } from "../operator/control-bar.tsx";
import type { RobotProps } from "../scene.ts";
import { Facts, IconButton } from "../widgets.tsx";
import { LocalView } from "./local-view.tsx";
import { RobotField } from "./robot-field.tsx";

export function RobotDetails({ scene, robot }: RobotProps): JSX.Element {
  const { recording, horizon, next, time, controls } = scene;
  const { remaining, route, note, loss, dismissal } = robotIn(scene.planned, robot);
  const [placement, leg, goal] = [placementOf(scene, robot), legOf(scene, robot), goalOf(scene, robot)];
  const [pose, done, { activity }] = [poseOn(leg, time), Math.floor(progressOf(leg, time)), placement];
  const following = leg.horizon === horizon.number || done < leg.made ? leg.moves : "";
  const { frame, settings } = recording.latest;
  const metres = frame && toMetres(frame, recording.settings, cellOf(pose));
  const [fault] = (next ? recording.eventsOf(next) : []).flatMap((event) =>
    event.type === "view-reported" && event.robot === robot ? (event.fault ?? []) : [],
  );
  const battery = batteriesAt(scene).find((each) => each.robot === robot);
  const refused = horizon.refusedPlan?.paths.find((path) => path.robot === robot)?.moves;
  const facing = recording.settings.model === "turtlebot" ? ` facing ${pose.heading}` : "";
  const role = robotIn(scene.gathered, robot).remaining ? "keeps its path" : "participant";
  return (
    <>
      <div class="heading">
        <RobotField scene={scene} />
        <span class={`status ${activity}`}>{activity}</span>
        {dismissal && <span class="status">{dismissal}</span>}
        <span class="spacer" />
        <IconButton icon="target" label="Show it on the map" onClick={() => controls.select(robot, true)} />
        <IconButton icon="close" label="Select nothing (Esc)" onClick={() => controls.select(undefined)} />
      </div>
      <RobotCommands scene={scene} robot={robot} />
      {activity === "absent" ? (
        <p class="note">It is not in the mission at this moment.</p>
      ) : (
        <div class="beside">
          <Facts
            rows={{
              Cell: formatCell(cellOf(pose)) + facing,
              Metres: metres && `${metres.x.toFixed(2)}, ${metres.y.toFixed(2)}`,
              Role: horizon.plan && activity !== "lost" && !settings.timing ? role : undefined,
              "Waits for":
                placement.waitsFor === undefined ? undefined : (
                  <button type="button" class="link" onClick={() => controls.select(placement.waitsFor, true)}>
                    robot {placement.waitsFor}
                  </button>
                ),
              Goal: goal ? formatCell(goal) : "none",
              Charge: battery && `${formatPercent(battery.charge, 1)}, ${battery.activity}`,
              Path: following && (
                <code>
                  <s>{shortened(following.slice(0, done), 60)}</s>
                  {shortened(following.slice(done), 60)}
                </code>
              ),
              Remaining: remaining && <code>{shortened(remaining, 60)}</code>,
              Route: route && <code>{shortened(route, 60)}</code>,
              Note: note && <code>{shortened(note, 60)}</code>,
              Refused: refused && <code class="violation">{shortened(refused, 60)}</code>,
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

/** Planned against measured, for a robot with a body. */
function Measured({ scene: { recording, time }, robot }: RobotProps): JSX.Element | null {
  const samples = recording.samples.get(robot)?.filter((each) => each.time <= time) ?? [];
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
