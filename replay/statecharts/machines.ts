import { coordinatorMachine } from "../../machines/coordinator.ts";
import { defaultTiming } from "../../machines/coordinator-context.ts";
import { membershipMachine } from "../../machines/membership.ts";
import { robotMachine } from "../../machines/robot.ts";
import { limits } from "../../src/limits.ts";
import { type Chart, chartOf } from "./chart.ts";
import type { Layout } from "./placed.ts";

export type MachineName = "coordinator" | "robot" | "membership";

export const charts: Readonly<Record<MachineName, Chart>> = {
  // One delay grows with the fleet, and is shown at its longest.
  coordinator: chartOf(coordinatorMachine, { timing: defaultTiming, mission: { robots: { length: limits.robots } } }),
  robot: chartOf(robotMachine, { input: {} }),
  membership: chartOf(membershipMachine, {}),
};

/** The pictures for the inspector, which leaves the actions to tooltips: each chart upright, and on its side. */
export async function layOutMachines(): Promise<Record<string, readonly Layout[]>> {
  const { layOut } = await import("./layout.ts");
  const layouts: Record<string, Layout[]> = {};
  for (const [name, chart] of Object.entries(charts)) {
    layouts[name] = [await layOut(chart, false), await layOut(chart, false, "RIGHT")];
  }
  return layouts;
}
