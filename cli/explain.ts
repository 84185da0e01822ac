import type { Command } from "commander";
import { resolvePlanner } from "../files/planners/load-planner.ts";
import { explainDecision } from "../replay/explain.ts";
import { InputError } from "../src/errors.ts";
import type { RobotState } from "../src/mission/state.ts";
import type { PlanningRobot } from "../src/planners/planner.ts";
import { plural } from "../src/plural.ts";
import { addLogSource } from "./options/log-source.ts";
import { type HorizonOptions, parseHorizon, parseRobot, readHorizon } from "./replay/read-horizon.ts";
import { reportingDamage } from "./replay/report-damage.ts";
import { printResult } from "./terminal/print.ts";

export function register(program: Command): void {
  addLogSource(program.command("explain"))
    .description("say why a horizon of a log, or a saved case, was planned as it was")
    .option("--horizon <number>", "the horizon to explain; needed for a log", parseHorizon)
    .option("--robot <id>", "give the reasons for this robot alone", parseRobot)
    .option("--planner <name|path>", "ask this planner instead of the recorded one")
    .option("--json", "print the result as one JSON object")
    .action((log: string | undefined, options: HorizonOptions) =>
      reportingDamage(options.json, () => explain(log, options)),
    );
}

async function explain(log: string | undefined, options: HorizonOptions): Promise<void> {
  const planner = options.planner === undefined ? undefined : await resolvePlanner(options.planner);
  const read = await readHorizon(log, options);
  if (!read) throw new InputError("say which horizon to explain with --horizon");
  const { name, step, decision, moment } = read;
  const { horizon } = decision.request;
  const { summary, source, caveat, robots: explained } = explainDecision(decision, planner);
  const reasonsOf = new Map(explained.map(({ robot, reasons }) => [robot, reasons]));
  const fleet = (moment?.state.robots ?? decision.request.robots).map(({ id }) => id);
  const robots = (options.robot === undefined ? fleet : [options.robot]).map((robot) => ({
    robot,
    reasons: reasonsOf.get(robot) ?? [
      whyLeftOut(
        moment?.state.robots[robot],
        decision.request.robots.find(({ id }) => id === robot),
      ),
    ],
  }));
  const indent = (line: string): string => `  ${line}`;
  printResult(options.json, { horizon, step, source, caveat, summary, robots }, () =>
    [
      `${name}: horizon ${horizon}, planned after ${plural(step, "step")}`,
      ...(caveat ? [`Note: ${caveat}.`] : []),
      ...summary.map(indent),
      ...robots.flatMap(({ robot, reasons }) => ["", `Robot ${robot}`, ...reasons.map(indent)]),
    ].join("\n"),
  );
}

function whyLeftOut(robot: RobotState | undefined, told: PlanningRobot | undefined): string {
  if (told?.underway) return `It is underway on ${told.underway}, and takes no new moves until it reports.`;
  if (robot?.loss) return `It is lost (${robot.loss.reason}), so the planner was not told of it.`;
  return robot?.presence === "absent" ? "It has not joined the mission." : "The planner says nothing of it.";
}
