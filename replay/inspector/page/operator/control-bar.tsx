import type { JSX } from "preact";
import { areaCommands } from "../../../../machines/protocol.ts";
import { phaseInLog } from "../../../../machines/roster.ts";
import type { RobotProps, Scene, SceneProps } from "../scene.ts";
import { Dialog, Toggle } from "../widgets.tsx";
import type { Command } from "./operator.ts";
import { commandWordings, describeCommand } from "./wording.ts";

function hasControls({ session, operator, recording }: Scene): boolean {
  return session.opening.takesCommands === true && operator.hasKey && !recording.latest.ending;
}

/** The buttons that reach the real robots. They go by the latest state, whatever moment the picture shows. */
export function ControlBar({ scene }: SceneProps): JSX.Element | null {
  const { operator, recording, controls, session } = scene;
  const { drawing, asking, answer } = operator.state;
  const { status, robots, settings } = recording.latest;
  if (!session.opening.takesCommands || recording.latest.ending) return null;
  if (!hasControls(scene)) {
    return <p class="control-bar note">To control the mission, open the address that the inspector printed.</p>;
  }
  const outcomes = { sent: "waiting for the coordinator…", done: "done.", failed: answer?.reason };
  return (
    <section class="control-bar" aria-label="Mission controls">
      <strong>Live mission</strong>
      <CommandButton scene={scene} command={{ type: status === "paused" ? "resume" : "pause" }} />
      <CommandButton scene={scene} command={{ type: "abort" }} />
      <CommandButton scene={scene} command={{ type: "admit", robot: robots.length }} label="Admit another robot" />
      {areaCommands.map((type) => (
        <Toggle
          key={type}
          label={commandWordings[type].label}
          on={drawing === type}
          onToggle={(on) => {
            operator.set({ drawing: on ? type : undefined });
            if (controls.choices.stage === "machines") controls.set({ stage: "map" });
          }}
        />
      ))}
      <p role="status" class={answer?.status === "failed" ? "violation" : "note"}>
        {drawing && !asking && "Drag over the cells on the map. Esc cancels."}
        {answer && `${describeCommand(answer.command)}: ${outcomes[answer.status]}`}
      </p>
      {asking && (
        <Dialog title={describeCommand(asking)} look="question" onClose={() => operator.set({})}>
          <p>{commandWordings[asking.type].warning}</p>
          <div class="buttons">
            <button type="button" class="outlined" onClick={() => operator.set({})}>
              Cancel
            </button>
            <button type="button" class="outlined command" onClick={() => operator.send(asking, settings.mission)}>
              Send
            </button>
          </div>
        </Dialog>
      )}
    </section>
  );
}

/** The commands that make sense for a robot as it is now. */
export function RobotCommands({ scene, robot }: RobotProps): JSX.Element | null {
  if (!hasControls(scene)) return null;
  const state = scene.recording.latest.robots[robot];
  const offered = {
    retire: state.dismissal !== "retired",
    release: state.presence === "present",
    gone: phaseInLog(state) === "lost",
    admit: state.dismissal !== undefined,
  };
  return (
    <div class="buttons">
      {(Object.keys(offered) as (keyof typeof offered)[])
        .filter((type) => offered[type])
        .map((type) => (
          <CommandButton key={type} scene={scene} command={{ type, robot }} />
        ))}
    </div>
  );
}

function CommandButton(props: SceneProps & { readonly command: Command; readonly label?: string }): JSX.Element {
  const { scene, command, label = commandWordings[command.type].label } = props;
  const { operator, recording } = scene;
  const asks = commandWordings[command.type].warning !== undefined;
  const press = (): unknown =>
    asks ? operator.set({ asking: command }) : operator.send(command, recording.settings.mission);
  return (
    <button type="button" class="outlined command" onClick={press}>
      {label}
    </button>
  );
}
