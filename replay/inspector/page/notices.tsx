import type { JSX } from "preact";
import type { Scene, SceneProps } from "./scene.ts";
import type { Session } from "./session.ts";
import { Icon } from "./widgets.tsx";

/** What stands in for the page while there is no mission to show. */
export function Placeholder({ session }: { readonly session: Session }): JSX.Element {
  const [title, text, isBusy] = placeholderText(session);
  return (
    <main class="placeholder">
      {isBusy ? <span class="spinner" /> : <Icon name="warning" />}
      <h2>{title}</h2>
      <p role="status">{text}</p>
    </main>
  );
}

function placeholderText({ problem, closed, connection, opening: { live } }: Session): [string, string, boolean] {
  if (problem) return ["This log cannot be read", problem, false];
  if (closed) return ["This log is empty", "It holds no committed event.", false];
  if (connection === "lost") return ["Disconnected", "The inspector's server does not answer. Trying again.", false];
  if (live) return ["Waiting for the mission", "It appears here as soon as its coordinator starts.", true];
  return ["Loading", "Reading the log.", true];
}

function shortfallOf({ session: { problem, closed }, recording }: Scene, whose: string): string[] | false {
  const { horizon, ending } = recording.latest;
  const whole = whose + (horizon > 0 ? `Shown up to horizon ${horizon}.` : "No horizon is whole.");
  return problem ? ["bad", whole, problem] : closed && !ending && ["", whole, "The log ends before its mission does."];
}

/** Banners for what makes the picture less than the whole, present truth. */
export function Notices({ scene }: SceneProps): JSX.Element {
  const { session, recording, choices, controls, sides } = scene;
  const wanted = choices.position?.horizon ?? 0;
  const isBehind = session.isUnderWay && !controls.isFollowing && recording.latest.status === "running";
  const notices = [
    ...sides.map((side) => shortfallOf(side, sides.length > 1 ? `${side.session.title}: ` : "")),
    session.connection === "lost" && ["", "Disconnected.", "What has been loaded stays usable. Trying to reconnect."],
    wanted > recording.last.number && session.closed && ["", `There is no horizon ${wanted}.`, "This is the last one."],
    isBehind && [
      "",
      choices.playing ? "This picture is of the past." : "Only the picture is paused.",
      `The robots drive on.${session.opening.takesCommands ? " “Pause robots” stops them." : ""} Press L to see where they are now.`,
    ],
  ].filter((notice) => Array.isArray(notice));
  return (
    <div class="notices">
      {notices.map(([tone, lead, text], at) => (
        <p key={at} class={tone} role="alert">
          <Icon name="warning" />
          <strong>{lead}</strong> <span>{text}</span>
        </p>
      ))}
    </div>
  );
}
