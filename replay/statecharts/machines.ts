import { coordinatorMachine } from "../../machines/coordinator.ts";
import { defaultTiming } from "../../machines/coordinator-context.ts";
import { robotMachine } from "../../machines/robot.ts";
import { type Chart, chartOf } from "./chart.ts";
import type { Layout } from "./placed.ts";

export type MachineName = "coordinator" | "robot";

export const charts: Readonly<Record<MachineName, Chart>> = {
  coordinator: chartOf(coordinatorMachine, { timing: defaultTiming }),
  robot: chartOf(robotMachine, { input: {} }),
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
