import { type Command, InvalidArgumentError, Option } from "commander";
import { presetNames } from "../actors/drivers/rosbridge/presets.ts";
import { models } from "../src/motion.ts";
import { addMapOptions } from "./options/map.ts";
import { parseSeed, wholeNumber } from "./options/parsers.ts";
import type { DryRunOptions } from "./vehicles/dry-run.ts";

function numberFrom(minimum: number, maximum: number): (text: string) => number {
  return (text) => {
    const value = text.trim() === "" ? Number.NaN : Number(text);
    if (value >= minimum && value <= maximum) return value;
    throw new InvalidArgumentError(`It must be a number from ${minimum} to ${maximum}.`);
  };
}

function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices).default(choices[0]);
}

export function register(program: Command): void {
  const command = program
    .command("vehicles")
    .description("simulate rosbridge or MAVLink vehicles on loopback, for a dry run of the hardware drivers")
    .argument("<map>", "the true world, in any format that `covey map` reads")
    .addOption(choice("--model <model>", "a quadcopter speaks MAVLink, a TurtleBot rosbridge", models))
    .option("--robots <n>", "how many vehicles", wholeNumber(1, 64))
    .option("--starts <file>", "a CSV of x,y[,heading], or a .scen file")
    .option("--seed <s>", "seeds the starts and the noise", parseSeed, 0)
    .option("--speed <factor>", "simulated seconds in each real second", numberFrom(0.1, 20), 1)
    .option("--noise <factor>", "scales all noise; 0 is none", numberFrom(0, 10), 1)
    .option("--lag-ms <ms>", "the link's delay each way", wholeNumber(0, 2000), 50)
    .addOption(choice("--ros <version>", "turtlebot: the ROS version", ["2", "1"]))
    .addOption(choice("--command-type <type>", "turtlebot: what its base listens to", ["Twist", "TwistStamped"]))
    .addOption(choice("--pose <source>", "turtlebot: where its pose comes from", ["mocap", "odometry", "amcl"]))
    .addOption(
      new Option("--preset <robot>", "turtlebot: which one (default: the first, or a TurtleBot 2 with ranges)").choices(
        presetNames,
      ),
    )
    .option("--askew <degrees>", "turtlebot: how far off the grid it is set down", numberFrom(0, 30), 2.5)
    .addOption(
      new Option(
        "--sensors <kind>",
        "turtlebot: scan (default) or ranges; quadcopter: rangefinders (default), proximity or none",
      ).choices(["scan", "ranges", "rangefinders", "proximity", "none"]),
    )
    .addOption(choice("--link <kind>", "quadcopter: its link", ["udp", "tcp"]))
    .option("--out <file>", "where to write the drivers' configuration (default: a temporary file)")
    .option("--force", "replace that file if it exists")
    .option("--json", "print the closing report as one JSON object")
    .action(async (path: string, options: DryRunOptions) => {
      const { dryRun } = await import("./vehicles/dry-run.ts");
      await dryRun(path, options);
    });
  for (const option of addMapOptions(command).options) {
    if (option.name() === "cell")
      option.description = "the side of a cell (default: 5 for quadcopters, 0.61 for TurtleBots)";
    if (option.name() === "geo-origin") option.description += " (default: a field's own, or 47,8)";
  }
}
