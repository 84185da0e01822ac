import { type Command, InvalidArgumentError, Option } from "commander";
import { models } from "../src/motion.ts";
import { geoOriginOption } from "./options/geo-origin.ts";
import { parseSeed, positiveNumber, wholeNumber } from "./options/parsers.ts";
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
  const origin = geoOriginOption();
  origin.description = "quadcopter: the latitude and longitude of x = 0, y = 0 (default: 47,8)";
  program
    .command("vehicles")
    .description("simulate rosbridge or MAVLink vehicles on loopback, for a dry run of the hardware drivers")
    .argument("<map>", "the true world, in any format that `covey map` reads")
    .addOption(choice("--model <model>", "a quadcopter speaks MAVLink, a TurtleBot rosbridge", models))
    .option("--robots <n>", "how many vehicles", wholeNumber(1, 64))
    .option("--starts <file>", "a CSV of x,y[,heading], or a .scen file")
    .option("--seed <s>", "seeds the starts and the noise", parseSeed, 0)
    .option("--cell <metres>", "the side of a cell (default: 5 for quadcopters, 0.61 for TurtleBots)", positiveNumber)
    .option("--speed <factor>", "simulated seconds in each real second", numberFrom(0.1, 20), 1)
    .option("--noise <factor>", "scales all noise; 0 is none", numberFrom(0, 10), 1)
    .option("--lag-ms <ms>", "the link's delay each way", wholeNumber(0, 2000), 50)
    .addOption(choice("--ros <version>", "turtlebot: the ROS version", ["2", "1"]))
    .addOption(choice("--command-type <type>", "turtlebot: what its base listens to", ["Twist", "TwistStamped"]))
    .addOption(choice("--pose <source>", "turtlebot: where its pose comes from", ["mocap", "odometry"]))
    .addOption(choice("--sensors <kind>", "turtlebot: a laser scan, or four range topics", ["scan", "ranges"]))
    .addOption(choice("--link <kind>", "quadcopter: its link", ["udp", "tcp"]))
    .addOption(origin)
    .option("--out <file>", "where to write the drivers' configuration (default: a temporary file)")
    .option("--force", "replace that file if it exists")
    .option("--json", "print the closing report as one JSON object")
    .action(async (path: string, options: DryRunOptions) => {
      const { dryRun } = await import("./vehicles/dry-run.ts");
      await dryRun(path, options);
    });
}
