import type { JSX } from "preact";
import { formatCount } from "../../model/wording.ts";
import type { TraceProps } from "../scene.ts";
import { Choice } from "../widgets.tsx";
import { Details } from "./details.tsx";
import { Events } from "./events.tsx";
import { Findings } from "./findings.tsx";
import { Messages } from "./messages.tsx";

const bodies = { details: Details, messages: Messages, events: Events, findings: Findings };

export function SidePanel(props: TraceProps): JSX.Element {
  const { choices, controls, session } = props.scene;
  const { panel = "details" } = choices;
  const found = session.findings.length;
  const findings = <>Findings {found > 0 && <span class="count">{formatCount(found)}</span>}</>;
  const Body = bodies[panel];
  return (
    <aside>
      <Choice
        label="Panel"
        look="tabs"
        options={{ details: "Details", messages: "Messages", events: "Events", findings }}
        chosen={panel}
        onChoose={(name) => controls.set({ panel: name })}
      />
      <Body {...props} />
    </aside>
  );
}
