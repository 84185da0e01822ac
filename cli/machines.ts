import { type Command, Option } from "commander";
import type { MachineName } from "../replay/statecharts/machines.ts";

interface MachinesOptions {
  readonly format: "svg" | "mermaid" | "json";
  readonly machine?: MachineName;
}

export function register(program: Command): void {
  program
    .command("machines")
    .description("print the statecharts of the coordinator, a robot, and a robot's membership")
    .addOption(
      new Option("--format <format>", "how to print them").choices(["svg", "mermaid", "json"]).default("mermaid"),
    )
    .addOption(new Option("--machine <name>", "print only this one").choices(["coordinator", "robot", "membership"]))
    .action(async (options: MachinesOptions) => {
      process.stdout.write(await formatMachines(options));
    });
}

async function formatMachines({ format, machine }: MachinesOptions): Promise<string> {
  const { charts } = await import("../replay/statecharts/machines.ts");
  const chosen = machine ? [charts[machine]] : Object.values(charts);
  if (format === "svg") return (await import("../replay/statecharts/svg.ts")).formatSvg(chosen);
  if (format === "mermaid") return (await import("../replay/statecharts/mermaid.ts")).formatMermaid(chosen);
  return `${JSON.stringify(Object.fromEntries(chosen.map((chart) => [chart.id, chart])), null, 2)}\n`;
}
