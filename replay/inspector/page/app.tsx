import type { JSX } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import { beatAt, type Sequence, sequenceOf, tracedAt } from "../model/sequence.ts";
import { stageOf } from "./controls.ts";
import { Header } from "./header.tsx";
import { Help } from "./help.tsx";
import { Machines } from "./machines/machines.tsx";
import { MapView } from "./map/map-view.tsx";
import { Notices, Placeholder } from "./notices.tsx";
import { ControlBar } from "./operator/control-bar.tsx";
import { SidePanel } from "./panels/side-panel.tsx";
import type { Scene, SceneProps } from "./scene.ts";
import type { Session } from "./session.ts";
import type { Theme } from "./theme.ts";
import { Timeline } from "./timeline/timeline.tsx";

interface AppProps {
  readonly session: Session;
  readonly theme: Theme;
  /** Absent until the first batch is in. */
  readonly scene: Scene | undefined;
}

export function App({ session, theme, scene }: AppProps): JSX.Element {
  const { name } = session.opening;
  useEffect(() => {
    if (name) document.title = `${name} · Covey inspector`;
  }, [name]);
  return (
    <>
      <Header session={session} theme={theme} scene={scene} />
      {scene ? <Workspace scene={scene} /> : <Placeholder session={session} />}
    </>
  );
}

function Workspace({ scene }: SceneProps): JSX.Element {
  const { recording, time, robot, choices, controls } = scene;
  const stage = stageOf(controls);
  const isTraced = stage !== "map" || choices.panel === "messages";
  const traced = tracedAt(scene, robot);
  const { horizon, stepTime } = traced;
  const sequence = useMemo((): Sequence => {
    try {
      return isTraced ? sequenceOf(recording, horizon, robot) : { beats: [] };
    } catch {
      // The machines take only what a coordinator could have written; verify names what is wrong with the rest.
      return { beats: [] };
    }
  }, [isTraced, horizon, recording.next(horizon), stepTime, robot]);
  const stepsDone = Math.floor((time - horizon.start) / (stepTime || 1));
  const beat = Math.min(choices.beat ?? beatAt(sequence, stepsDone), sequence.beats.length - 1);
  return (
    <>
      <ControlBar scene={scene} />
      <Notices scene={scene} />
      <main>
        <div class={`stage ${stage}`}>
          {stage !== "machines" && <MapView scene={scene} />}
          {stage !== "map" && <Machines scene={scene} sequence={sequence} beat={beat} />}
        </div>
        <SidePanel scene={scene} sequence={sequence} beat={beat} />
      </main>
      <Timeline scene={scene} />
      {choices.showsHelp && <Help onClose={() => controls.set({ showsHelp: false })} />}
    </>
  );
}
