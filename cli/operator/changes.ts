import { eventTypes } from "../../machines/operator.ts";
import type { areaCommands, robotCommands } from "../../machines/protocol.ts";
import type { AreaChanged, CellRun, FleetChanged, MissionEvent } from "../../src/log/events.ts";
import { plural } from "../../src/plural.ts";

type Change = (typeof robotCommands | typeof areaCommands)[number];

const outcomes: Readonly<Record<Change, string>> = {
  retire: "retired",
  gone: "declared gone",
  admit: "admitted",
  release: "released",
  "keep-out": "put off limits",
  lift: "freed of any keep-out",
  reopen: "to be covered again",
};

/** An operator's command as a line for a person, such as "robot 3: retired". */
export function describeChange(
  change: Change,
  subject: { readonly robot: number } | { readonly cells: readonly CellRun[] },
): string {
  if ("robot" in subject) return `robot ${subject.robot}: ${outcomes[change]}`;
  const count = subject.cells.reduce((sum, [, , length]) => sum + length, 0);
  return `an area of ${plural(count, "cell")}: ${outcomes[change]}`;
}

/** The same line for the event that a command was logged as, and none for any other event. */
export function changeLoggedAs(event: MissionEvent): string | undefined {
  const [change] = Object.entries(eventTypes).find(([, type]) => type === event.type) ?? [];
  return change && describeChange(change as Change, event as FleetChanged | AreaChanged);
}
