import type { JSX } from "preact";
import { plural } from "../../../src/plural.ts";
import type { CheckName } from "../feed-messages.ts";
import { stageOf } from "./controls.ts";
import type { Scene, SceneProps } from "./scene.ts";
import type { Session } from "./session.ts";
import type { Theme } from "./theme.ts";
import { Choice, Icon, IconButton, type IconName } from "./widgets.tsx";

export function Header({ session, theme, scene }: { session: Session; theme: Theme; scene?: Scene }): JSX.Element {
  return (
    <header>
      <img src="icon.svg" alt="" width="24" height="24" />
      <strong>Covey</strong>
      <h1 title={session.name}>{session.live ? session.name : session.name.replace(/^.*[/\\]/, "")}</h1>
      {scene ? <Summary scene={scene} /> : <span class="about" />}
      <IconButton icon={theme.isDark ? "sun" : "moon"} label="Light or dark (T)" onClick={() => theme.toggle()} />
      {scene && <IconButton icon="keys" label="Keys (?)" onClick={() => scene.controls.set({ showsHelp: true })} />}
    </header>
  );
}

function Summary({ scene }: SceneProps): JSX.Element {
  const { recording, controls, session } = scene;
  const { map, width, height, robots, model, planner } = recording.settings;
  const about = [map, `${width}×${height}`, plural(robots, model === "turtlebot" ? "TurtleBot" : model), planner.name];
  const status = statusOf(session);
  return (
    <>
      <span class={`status ${status}`}>{status}</span>
      <span class="about">{about.filter(Boolean).join(" · ")}</span>
      <CheckBadge scene={scene} check="verify" />
      <CheckBadge scene={scene} check="replay" />
      <Choice
        label="View"
        look="segments"
        options={{ map: "Map", split: "Both", machines: "Machines" }}
        chosen={stageOf(controls)}
        onChoose={(stage) => controls.set({ stage })}
      />
    </>
  );
}

function statusOf({ recording, closed, live, problem, connection }: Session): string {
  const { status, ending } = recording.last.planned;
  if (ending) return problem ? "damaged" : status;
  if (closed) return "unfinished";
  if (connection === "lost") return "disconnected";
  if (!live) return "loading";
  return status === "paused" ? status : "live";
}

const wordings = {
  verify: { kind: "violation", busy: "Verifying", clean: "Verified", not: "Not verified" },
  replay: { kind: "divergence", busy: "Re-planning", clean: "Plans identical", not: "Not re-planned" },
} as const;

export function checkSummary(session: Session, check: CheckName): { icon: IconName; tone: string; text: string } {
  const { status, horizon } = session.checks[check];
  const { kind, busy, clean, not } = wordings[check];
  const found = session.findings.filter((finding) => finding.kind === kind).length;
  if (found > 0) return { icon: "warning", tone: "bad", text: plural(found, kind) };
  if (status === "unavailable") return { icon: "minus", tone: "", text: not };
  if (status === "done" && !session.problem) return { icon: "check", tone: "good", text: clean };
  const planned = session.recording.last.planned.horizon;
  if (status === "done" || (session.live && horizon > 0)) {
    return { icon: "check", tone: "", text: `${clean} to horizon ${horizon}` };
  }
  return { icon: "clock", tone: "", text: `${busy} ${Math.floor((100 * horizon) / Math.max(planned, horizon, 1))}%` };
}

function CheckBadge({ scene, check }: SceneProps & { readonly check: CheckName }): JSX.Element {
  const { icon, tone, text } = checkSummary(scene.session, check);
  const first = scene.session.findings.find(({ kind }) => kind === wordings[check].kind);
  const open = (): void => (first ? scene.controls.show(first) : scene.controls.set({ panel: "findings" }));
  return (
    <button type="button" class={`badge ${tone}`} title={scene.session.checks[check].note} onClick={open}>
      <Icon name={icon} />
      {text}
    </button>
  );
}
