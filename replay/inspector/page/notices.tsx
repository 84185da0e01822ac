import type { JSX } from "preact";
import type { SceneProps } from "./scene.ts";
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

function placeholderText({ problem, closed, connection, live }: Session): [string, string, boolean] {
  if (problem) return ["This log cannot be read", problem, false];
  if (closed) return ["This log is empty", "It holds no committed event.", false];
  if (connection === "lost") return ["Disconnected", "The inspector's server does not answer. Trying again.", false];
  if (live) return ["Waiting for the mission", "It appears here as soon as its coordinator starts.", true];
  return ["Loading", "Reading the log.", true];
}

/** Banners for what makes the picture less than the whole, present truth. */
export function Notices({ scene: { session, recording, choices } }: SceneProps): JSX.Element {
  const { problem, closed, connection } = session;
  const { horizon, ending } = recording.last.planned;
  const whole = horizon > 0 ? `Shown up to horizon ${horizon}.` : "No horizon is whole.";
  const wanted = choices.position?.horizon ?? 0;
  const notices = [
    problem && ["bad", whole, problem],
    !problem && closed && !ending && ["", whole, "The log ends before its mission does."],
    connection === "lost" && ["", "Disconnected.", "What has been loaded stays usable. Trying to reconnect."],
    wanted > recording.last.number && closed && ["", `There is no horizon ${wanted}.`, "This is the last one."],
  ].filter((notice) => Array.isArray(notice));
  return (
    <div class="notices">
      {notices.map(([tone, lead, text]) => (
        <p key={lead} class={tone} role="alert">
          <Icon name="warning" />
          <strong>{lead}</strong> <span>{text}</span>
        </p>
      ))}
    </div>
  );
}
