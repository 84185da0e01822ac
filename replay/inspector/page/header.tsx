import type { JSX } from "preact";
import { plural } from "../../../src/plural.ts";
import { sides } from "../model/link.ts";
import type { CheckName } from "../page-messages.ts";
import { stageOf } from "./controls.ts";
import { type Scene, type SceneProps, sideNames } from "./scene.ts";
import type { Session } from "./session.ts";
import type { Theme } from "./theme.ts";
import { checkSummary, checkWordings, statusOf } from "./verdicts.ts";
import { Choice, Icon, IconButton } from "./widgets.tsx";

export function Header({ session, theme, scene }: { session: Session; theme: Theme; scene?: Scene }): JSX.Element {
  return (
    <header>
      <img src={document.querySelector<HTMLLinkElement>("link[rel=icon]")?.href} alt="" width="24" height="24" />
      <strong>Covey</strong>
      {scene && scene.sides.length > 1 && (
        <Choice
          label="Mission"
          look="segments"
          options={{ [sides[0]]: sideNames[0], [sides[1]]: sideNames[1] }}
          chosen={scene.choices.side ?? "a"}
          onChoose={(side) => scene.controls.chooseSide(side)}
        />
      )}
      <h1 title={session.opening.name}>{session.title}</h1>
      {scene ? <Summary scene={scene} /> : <span class="about" />}
      <IconButton icon={theme.isDark ? "sun" : "moon"} label="Light or dark (T)" onClick={() => theme.toggle()} />
      {scene && <IconButton icon="keys" label="Keys (?)" onClick={() => scene.controls.set({ showsHelp: true })} />}
    </header>
  );
}

export function Status({ session }: { readonly session: Session }): JSX.Element {
  const { text, tone } = statusOf(session);
  return <span class={`status ${tone}`}>{text}</span>;
}

function Summary({ scene }: SceneProps): JSX.Element {
  const { recording, controls, session } = scene;
  const { map, width, height, model, planner, timing } = recording.settings;
  const fleet = plural(recording.latest.robots.length, model === "turtlebot" ? "TurtleBot" : model);
  const about = [planner.name, timing, fleet, map, `${width}×${height}`].filter(Boolean).join(" · ");
  return (
    <>
      <Status session={session} />
      <span class="about" title={about}>
        {about}
      </span>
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

function CheckBadge({ scene, check }: SceneProps & { readonly check: CheckName }): JSX.Element {
  const { icon, tone, text } = checkSummary(scene.session, check);
  const first = scene.session.findings.find(({ kind }) => kind === checkWordings[check].kind);
  const open = (): void => (first ? scene.controls.show(first) : scene.controls.set({ panel: "findings" }));
  return (
    <button type="button" class={`badge ${tone}`} title={scene.session.checks[check].note ?? text} onClick={open}>
      <Icon name={icon} />
      <span>{text}</span>
    </button>
  );
}
