import { type Command, Option } from "commander";
import type { Driver } from "../actors/drivers/driver.ts";
import type { NatsLink } from "../actors/nats/link.ts";
import { type RobotOptions, type RunningRobot, startRobot } from "../actors/robot-actor.ts";
import { InputError } from "../src/errors.ts";
import { addNatsOptions, type MissionOptions, natsAccessOf } from "./options/nats.ts";
import { parseSize } from "./options/parsers.ts";
import { parseRobotIds } from "./options/robot-ids.ts";
import type { CheckOptions } from "./robot/check.ts";
import { addDriverOptions, createDrivers, type DriverOptions, modelOf } from "./robot/drivers.ts";
import { FleetNotes, situationOf } from "./robot/fleet-notes.ts";
import { interruptSignal, whenAborted } from "./terminal/interrupt.ts";
import { note } from "./terminal/print.ts";

interface Options extends MissionOptions, DriverOptions {
  readonly id: number[];
}

export function register(program: Command): void {
  const command = program
    .command("robot")
    .description("run robots in a live mission, each on a connection of its own")
    .option("--id <ids>", 'such as 3, 0-15 or 0,2,4-7; "{id}" in --creds stands for each', parseRobotIds);
  addDriverOptions(command)
    .option("--check", "rosbridge, mavlink: connect, move nothing, and report on all that a mission needs")
    .addOption(
      new Option("--size <WxH>", "check: the mission's grid, unless --map gives it")
        .argParser(parseSize)
        .conflicts("map"),
    )
    .option("--json", "check: print the report as one JSON object");
  addNatsOptions(command, false).action(async (options: Options & CheckOptions & { readonly check?: true }) => {
    if (options.check) return (await import("./robot/check.ts")).checkVehicles(options);
    if (options.size || options.json) throw new InputError("--size and --json go with --check");
    for (const key of ["id", "nats", "mission"] as const) {
      const flags = command.options.find((option) => option.name() === key)?.flags;
      if (options[key] === undefined) command.error(`error: required option '${flags}' not specified`);
    }
    return runRobots(options);
  });
}

async function runRobots(options: Options): Promise<void> {
  const { NatsLink } = await import("../actors/nats/link.ts");
  const { id: ids, mission } = options;
  const model = modelOf(options);
  // Every file is read before the wait for a server begins.
  const accesses = [];
  for (const id of ids) {
    const creds = options.creds?.replaceAll("{id}", String(id));
    accesses.push(await natsAccessOf(options.nats, { ...options, creds }));
  }
  const drivers = await createDrivers(ids, options);
  // A real vehicle that stops at once may block two cells, so SIGTERM lets it end its move. Ctrl-C can still stop it.
  const terminated = interruptSignal(["SIGTERM"]);
  // Ctrl-Z would freeze the process, and leave a base with no timeout at its last speed.
  const interrupted = interruptSignal([
    "SIGINT",
    "SIGHUP",
    ...(options.driver === "sim" ? [] : (["SIGTSTP"] as const)),
  ]);
  const signal = AbortSignal.any([interrupted, terminated]);
  const notes = new FleetNotes(note);
  const links: NatsLink[] = [];
  let robots: RunningRobot[] = [];
  const shutDown = (): void => {
    for (const robot of robots) robot.shutDown();
  };
  const warnOfQuitting = (): void => note("quitting before the vehicles were seen to stop or land; CHECK THEM");
  if (options.driver !== "sim") process.once("exit", warnOfQuitting);
  try {
    for (const [at, id] of ids.entries()) {
      const onNotice = (text: string): void => {
        // While one robot waits for the server, so do those after it.
        for (const affected of links[at] ? [id] : ids.slice(at)) notes.say(affected, "link", text);
      };
      links.push(await NatsLink.connect(accesses[at], { waitUntil: signal, onNotice }));
    }
    robots = ids.map((id, at) =>
      startWithNotes({ bus: links[at], mission, id, model, driver: drivers.get(id) as Driver }, notes),
    );
    void whenAborted(options.driver === "sim" ? signal : interrupted).then(shutDown);
    void whenAborted(terminated).then(() => robots.map((robot) => robot.leave()));
    const finished = Promise.all(robots.map((robot) => robot.finished));
    const results = await Promise.race([finished, ...links.map(({ failed }) => failed)]);
    // A supervisor that restarts failures must not launch a copter whose battery is being changed.
    if (results.some(({ status }) => status !== "complete" && status !== "landed-to-charge")) process.exitCode ??= 1;
  } finally {
    shutDown();
    await Promise.allSettled(robots.map((robot) => robot.finished));
    await Promise.allSettled([...drivers.values()].map((driver) => driver.close()));
    process.off("exit", warnOfQuitting);
    await Promise.all(links.map((link) => link.close()));
    notes.flush();
  }
}

function startWithNotes(options: RobotOptions, notes: FleetNotes): RunningRobot {
  const robot = startRobot({
    ...options,
    onRefused: (reason, isFinal) => {
      notes.say(options.id, "refusal", `refused by the coordinator: ${reason}`);
      if (!isFinal) return;
      process.exitCode = 2;
      robot.shutDown();
    },
  });
  const tell = (): void => notes.say(options.id, "situation", situationOf(robot.actor.getSnapshot()));
  tell();
  robot.actor.subscribe(tell);
  return robot;
}
