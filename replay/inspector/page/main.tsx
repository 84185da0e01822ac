import "./no-eval.ts";
import { render } from "preact";
import { formatLink, parseLink } from "../model/link.ts";
import { App } from "./app.tsx";
import { Controls } from "./controls.ts";
import { handleKey } from "./keyboard.ts";
import { sceneOf } from "./scene.ts";
import { Session } from "./session.ts";
import { Theme } from "./theme.ts";

/** A log that streams in is shown this often, which leaves the time between to the fold. */
const loadingRedrawMs = 150;
/** Safari refuses more than about three changes of the URL a second. */
const linkUpdateMs = 350;

let isFrameDue = false;
let lastFrameMs: number | undefined;

const session = new Session();
const controls = new Controls(session, parseLink(location.hash), requestFrame);
const updateLink = atMostEvery(linkUpdateMs, () => {
  const hash = formatLink(controls.choices);
  if (hash !== (location.hash || "#")) history.replaceState(null, "", hash === "#" ? location.pathname : hash);
});
const theme = new Theme(requestFrame);

function requestFrame(): void {
  if (!isFrameDue) requestAnimationFrame(drawFrame);
  isFrameDue = true;
}

function drawFrame(nowMs: number): void {
  isFrameDue = false;
  const hasMission = session.recording.horizons.length > 0;
  // A tab that was hidden goes on from where it was.
  const isMoving = hasMission && controls.advance(Math.min(nowMs - (lastFrameMs ?? nowMs), 250) / 1000);
  lastFrameMs = isMoving ? nowMs : undefined;
  const scene = hasMission ? sceneOf(session, controls, theme.palette) : undefined;
  render(<App session={session} theme={theme} scene={scene} />, document.getElementById("inspector") as HTMLElement);
  updateLink();
  if (isMoving) requestFrame();
}

/** Runs `action` at once if it has not run lately, and else when the time is up. */
function atMostEvery(intervalMs: number, action: () => void): () => void {
  let state: "ready" | "resting" | "asked" = "ready";
  const ask = (): void => {
    if (state !== "ready") {
      state = "asked";
      return;
    }
    state = "resting";
    action();
    setTimeout(() => {
      const wasAsked = state === "asked";
      state = "ready";
      if (wasAsked) ask();
    }, intervalMs);
  };
  return ask;
}

addEventListener("resize", requestFrame);
// Not `location.hash`, which a pending update of the link may have put back meanwhile.
addEventListener("hashchange", ({ newURL }) => controls.openLink(new URL(newURL).hash));
addEventListener("keydown", (event) => {
  if (session.recording.horizons.length > 0) handleKey(event, { controls, session, theme });
});
void session.listen(atMostEvery(loadingRedrawMs, requestFrame));
// A click leaves no focus on a button, so that Space still plays and pauses afterwards.
addEventListener("click", (event) => {
  if (event.detail > 0) (event.target as Element).closest("button")?.blur();
});
