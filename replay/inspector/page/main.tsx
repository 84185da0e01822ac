import "./no-eval.ts";
import { render } from "preact";
import { formatLink, parseLink } from "../model/link.ts";
import { besidePath, embeddedId } from "../page-messages.ts";
import { App } from "./app.tsx";
import { Controls } from "./controls.ts";
import { handleKey } from "./keyboard.ts";
import { Operator } from "./operator/operator.ts";
import { sceneOf } from "./scene.ts";
import { Session } from "./session.ts";
import { listenToServer, readEmbedded } from "./sources.ts";
import { Theme } from "./theme.ts";

/** A log that streams in is shown this often, which leaves the time between to the fold. */
const loadingRedrawMs = 150;
/** Safari refuses more than about three changes of the URL a second. */
const linkUpdateMs = 350;

let isFrameDue = false;
let lastFrameMs: number | undefined;

const sessions = [new Session()];
const operator = new Operator(requestFrame);
operator.takeKey(location.hash);
const controls = new Controls(sessions, parseLink(location.hash), requestFrame);
const updateLink = atMostEvery(linkUpdateMs, () => {
  const hash = formatLink(controls.choices);
  try {
    if (hash !== (location.hash || "#")) history.replaceState(null, "", hash === "#" ? location.pathname : hash);
  } catch {
    // An exported page may be shown in a frame that has no address of its own.
  }
});
const theme = new Theme(requestFrame);

function requestFrame(): void {
  if (!isFrameDue) requestAnimationFrame(drawFrame);
  isFrameDue = true;
}

function drawFrame(nowMs: number): void {
  isFrameDue = false;
  const hasMission = isReady();
  // A tab that was hidden goes on from where it was.
  const isMoving = hasMission && controls.advance(Math.min(nowMs - (lastFrameMs ?? nowMs), 250) / 1000);
  lastFrameMs = isMoving ? nowMs : undefined;
  const scene = hasMission ? sceneOf({ sessions, controls, operator, palette: theme.palette }) : undefined;
  const session = sessions.find((each) => !each.hasMission) ?? controls.session;
  render(<App session={session} theme={theme} scene={scene} />, document.getElementById("inspector") as HTMLElement);
  updateLink();
  if (isMoving) requestFrame();
}

function isReady(): boolean {
  return sessions.every(({ hasMission }) => hasMission);
}

const redraw = atMostEvery(loadingRedrawMs, requestFrame);

function onNews(): void {
  if (sessions.length === 1 && sessions[0].opening.hasBeside) {
    sessions.push(new Session(besidePath));
    void listenToServer(sessions[1], onNews);
  }
  if (sessions.some(({ recording }) => recording.unit === "seconds")) for (const each of sessions) each.timeInSeconds();
  redraw();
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
addEventListener("hashchange", ({ newURL }) => {
  operator.takeKey(new URL(newURL).hash);
  controls.openLink(new URL(newURL).hash);
});
addEventListener("keydown", (event) => {
  if (isReady()) handleKey(event, { controls, operator, theme });
});
const embedded = document.getElementById(embeddedId);
void (embedded ? readEmbedded(embedded, sessions[0], onNews) : listenToServer(sessions[0], onNews));
// A click leaves no focus on a button, so that Space still plays and pauses afterwards.
addEventListener("click", (event) => {
  if (event.detail > 0) (event.target as Element).closest("button")?.blur();
});
