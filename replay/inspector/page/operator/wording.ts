import { plural } from "../../../../src/plural.ts";
import type { Command } from "./operator.ts";

/** What each command's button says, and what the operator should know before a yes. One that stops robots for now asks nothing. */
export const commandWordings: Readonly<Record<Command["type"], { readonly label: string; readonly warning?: string }>> =
  {
    pause: { label: "Pause robots" },
    resume: { label: "Resume robots", warning: "The robots will start to move again." },
    abort: { label: "Abort mission", warning: "The robots stop, and the mission ends for good." },
    retire: { label: "Retire", warning: "The robot stops, and takes no part until it is admitted again." },
    gone: {
      label: "Declare gone",
      warning: "Other robots will drive through the cells where it may stand. Be sure that it has been taken away.",
    },
    admit: { label: "Admit", warning: "A robot with this number may join the mission, and will be given paths." },
    release: {
      label: "Release",
      warning: "A new process may speak for the robot at once. Be sure that the old one has stopped.",
    },
    "keep-out": { label: "Keep out", warning: "No robot will be sent into these cells." },
    lift: { label: "Lift keep-out", warning: "Robots will drive into these cells." },
    reopen: { label: "Cover again", warning: "Robots will visit the covered cells among these once more." },
  };

/** A command with what it applies to. */
export function describeCommand(command: Command): string {
  const { label } = commandWordings[command.type];
  if ("robot" in command) return `${label}: robot ${command.robot}`;
  if (!("cells" in command)) return label;
  const [[left, top, width]] = command.cells;
  const height = command.cells.length;
  return `${label}: ${plural(width * height, "cell")}, from (${left}, ${top}) to (${left + width - 1}, ${top + height - 1})`;
}
