import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { LoggedEvent } from "../../../../src/log/events.ts";
import { summaryOf } from "../../model/event-text.ts";
import { differentSettings, firstDifferentEvents, partingOf } from "../../model/parting.ts";
import { timeUseOf, totalOf } from "../../model/time-use.ts";
import { formatCount, formatDuration, formatMs, formatPercent, formatTime, shortened } from "../../model/wording.ts";
import { activityNames } from "../activities.ts";
import { type Scene, type SceneProps, sideNames } from "../scene.ts";
import { checkSummary, statusOf } from "../verdicts.ts";
import { Facts } from "../widgets.tsx";
import { activitiesIn, LockstepCaveat } from "./time-panel.tsx";

type Row = readonly [name: string, read: (side: Scene) => string];

const instantStepSeconds = 0.05;

function formatSetting(value: unknown): string {
  if (typeof value !== "object" || value === null) return shortened(String(value ?? "none"), 24);
  if ("revision" in value && "name" in value) return `${value.name} rev. ${value.revision}`;
  return Array.isArray(value) && typeof value[0] !== "number" ? "given" : shortened(JSON.stringify(value), 24);
}

/** Simulated robots in lockstep move at once unless told otherwise, and their log is stamped by the wall clock. */
function hasInstantMoves({ recording: { unit, settings, duration, latest } }: Scene): boolean {
  return unit === "seconds" && !settings.timing && duration < instantStepSeconds * latest.steps;
}

/** Two missions: where they part, and their figures side by side. */
export function Comparison({ scene }: SceneProps): JSX.Element {
  const { sides } = scene;
  const [first, second] = sides.map(({ recording }) => recording);
  const fleetOf = ({ recording }: Scene) => timeUseOf(recording).fleet;
  const rows: Row[] = [
    ...differentSettings(first.settings, second.settings).map(
      (name): Row => [
        name,
        ({ recording: { settings } }) => formatSetting(settings[name] ?? (name === "timing" ? "lockstep" : null)),
      ],
    ),
    ["Ended", ({ session }) => statusOf(session).text],
    ["Invariants", ({ session }) => checkSummary(session, "verify").text],
    ["Took", ({ recording }) => formatDuration(recording.duration, recording.unit)],
    ["Covered", ({ recording }) => formatCount(recording.last.covered)],
    ["Horizons", ({ recording }) => formatCount(recording.latest.horizon)],
    ["Planning", ({ recording }) => formatMs(recording.latest.totals.planningMs)],
    ...activitiesIn(...sides.map(fleetOf)).map(
      (each): Row => [activityNames[each], (side) => formatPercent(fleetOf(side)[each], totalOf(fleetOf(side)))],
    ),
  ];
  return (
    <div class="panel scrolls">
      <section aria-label="Where they part">
        {sides.every(({ session }) => session.closed) ? (
          <Parting scene={scene} />
        ) : (
          <p class="note">Reading the logs…</p>
        )}
      </section>
      <section aria-label="Figures">
        {sides.some(hasInstantMoves) && (
          <p class="caveat">
            The lockstep mission's moves took almost no time. To compare timings, run both with the same{" "}
            <code>--move-seconds</code>.
          </p>
        )}
        <table class="figures">
          <thead>
            <tr>
              <td />
              {sideNames.map((name) => (
                <td key={name}>
                  <b class={`side ${name.toLowerCase()}`}>{name}</b>
                </td>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(([name, read]) => (
              <tr key={name}>
                <th>{name}</th>
                {sides.map((side, at) => (
                  <td key={at}>{read(side)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
        <LockstepCaveat scenes={sides} />
      </section>
    </div>
  );
}

function Parting({ scene: { sides, controls } }: SceneProps): JSX.Element {
  const [first, second] = sides.map(({ recording }) => recording);
  const [parting, different] = useMemo(
    () => [partingOf(first, second), firstDifferentEvents(first, second)] as const,
    [first, second],
  );
  const { events, field } = different ?? {};
  const describe = (event: LoggedEvent | undefined, side: number): string => {
    if (!event) return "The log has ended";
    const place = "horizon" in event ? `Horizon ${event.horizon}, ` : "";
    if (!field) return `${place}${event.type}: ${summaryOf(event)}`;
    const value = shortened(JSON.stringify(field.values[side] ?? null), 80);
    return `${place}${event.type}${"robot" in event ? ` by robot ${event.robot}` : ""}: ${field.name} ${value}`;
  };
  const go = (): void => {
    controls.goToTime(parting?.time ?? 0);
    controls.select(parting?.robot, true);
  };
  return (
    <>
      <div class="heading">
        <h2>
          {parting
            ? `They part at ${first.unit === "steps" ? "step " : ""}${formatTime(parting.time, first.unit)}`
            : "Every robot makes the same moves"}
        </h2>
        {parting && (
          <button type="button" class="outlined" onClick={go}>
            Go there
          </button>
        )}
      </div>
      {parting && (
        <Facts
          rows={Object.fromEntries(
            parting.doings.map((doing, at) => [sideNames[at], `Robot ${parting.robot} ${doing}`]),
          )}
        />
      )}
      {events ? (
        <h3>The first events that differ</h3>
      ) : (
        <p class="note">Their events are the same, but for settings and stamps.</p>
      )}
      {events && <Facts rows={Object.fromEntries(events.map((event, at) => [sideNames[at], describe(event, at)]))} />}
    </>
  );
}
