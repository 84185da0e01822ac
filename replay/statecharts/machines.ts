import { coordinatorMachine } from "../../machines/coordinator.ts";
import { defaultTiming } from "../../machines/coordinator-context.ts";
import { robotMachine } from "../../machines/robot.ts";
import { type Chart, chartOf } from "./chart.ts";
import type { Layout } from "./layout.ts";

export type MachineName = "coordinator" | "robot";

export const charts: Readonly<Record<MachineName, Chart>> = {
  coordinator: chartOf(coordinatorMachine, { timing: defaultTiming }),
  robot: chartOf(robotMachine, { input: {} }),
};

/** The pictures for the inspector, which leaves the actions to tooltips. */
export async function layOutMachines(): Promise<Record<MachineName, Layout>> {
  const { layOut } = await import("./layout.ts");
  return { coordinator: await layOut(charts.coordinator, false), robot: await layOut(charts.robot, false) };
}
