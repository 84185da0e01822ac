import type { JSX } from "preact";
import { formatCount } from "../../model/wording.ts";
import type { SequenceProps } from "../scene.ts";
import { Choice } from "../widgets.tsx";
import { Comparison } from "./comparison.tsx";
import { Details } from "./details.tsx";
import { Events } from "./events.tsx";
import { Findings } from "./findings.tsx";
import { Messages } from "./messages.tsx";
import { TimePanel } from "./time-panel.tsx";

const bodies = {
  details: Details,
  messages: Messages,
  events: Events,
  findings: Findings,
  time: TimePanel,
  compare: Comparison,
};

export function SidePanel(props: SequenceProps): JSX.Element {
  const { choices, controls, session } = props.scene;
  const isPair = props.scene.sides.length > 1;
  const wanted = choices.panel ?? "compare";
  const panel = wanted === "compare" && !isPair ? "details" : wanted;
  const found = session.findings.filter(({ kind }) => kind !== "command").length;
  const findings = <>Findings {found > 0 && <span class="count">{formatCount(found)}</span>}</>;
  const Body = bodies[panel];
  return (
    <aside class={isPair ? "pair" : ""}>
      <Choice
        label="Panel"
        look="tabs"
        options={{
          details: "Details",
          messages: "Messages",
          events: "Events",
          findings,
          time: "Time",
          ...(isPair ? { compare: "Compare" } : {}),
        }}
        chosen={panel}
        onChoose={(name) => controls.set({ panel: name })}
      />
      <Body {...props} />
    </aside>
  );
}
