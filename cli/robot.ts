import { setTimeout as sleep } from "node:timers/promises";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { Driver } from "../actors/drivers/driver.ts";
import { SimulatedDriver } from "../actors/drivers/simulated.ts";
import { nameRobots } from "../actors/mission-status.ts";
import type { NatsLink } from "../actors/nats/link.ts";
import { type RunningRobot, startRobot } from "../actors/robot-actor.ts";
import { beatsUntilOrphaned } from "../machines/robot.ts";
import { InputError } from "../src/errors.ts";
import { limits } from "../src/limits.ts";
import { type Deployment, deployments } from "../src/maps/deploy.ts";
import { World } from "../src/mission/world.ts";
import type { Model } from "../src/motion.ts";
import { addHardwareOptions, createHardwareDrivers, type HardwareOptions } from "./support/hardware-driver.ts";
import { interruptSignal, whenAborted } from "./support/interrupt.ts";
import { loadMap } from "./support/load-map.ts";
import { chooseStarts } from "./support/load-starts.ts";
import { modelOption, stepOption } from "./support/mission-options.ts";
import { addNatsOptions, type MissionOptions, natsAccessOf } from "./support/nats-options.ts";
import { parseSeed, positiveNumber } from "./support/option-parsers.ts";
import { note } from "./support/terminal.ts";

interface Options extends MissionOptions, HardwareOptions {
  readonly id: number[];
  readonly model?: Model;
  readonly driver: "sim" | "rosbridge" | "mavlink";
  readonly map?: string;
  readonly cell?: number;
  readonly starts?: string;
  readonly seed: number;
  readonly deploy?: Deployment;
  readonly stepMs?: number;
}

export function register(program: Command): void {
  const command = program
    .command("robot")
    .description("run robots in a live mission, each on a connection of its own")
    .requiredOption("--id <ids>", 'such as 3, 0-15 or 0,2,4-7; "{id}" in --creds stands for each', parseIds)
    .addOption(
      new Option("--driver <driver>", "what the robots are")
        .choices(["sim", "rosbridge", "mavlink"])
        .makeOptionMandatory(),
    )
    .addOption(modelOption("how they move (default: turtlebot for rosbridge, else quadcopter)"))
    .option("--map <file>", "sim: the true map")
    .option("--cell <metres>", "sim: the side of a cell", positiveNumber)
    .option("--starts <file>", "sim: the whole fleet's starts, in the order of the ids")
    .option("--seed <s>", "sim: chooses the starts if there is no file", parseSeed, 0)
    .addOption(new Option("--deploy <how>", "sim: where seeded starts lie").choices(deployments).conflicts("starts"))
    .addOption(stepOption());
  addNatsOptions(addHardwareOptions(command), true).action(runRobots);
}

function parseIds(text: string): number[] {
  const ids = text.split(",").flatMap((part) => {
    const [, first, last = first] = /^\s*(\d+)(?:-(\d+))?\s*$/.exec(part) ?? [];
    if (first === undefined || Number(first) > Number(last) || Number(last) >= limits.robots) {
      throw new InvalidArgumentError(`It must be an id or a range, such as 3 or 0-15, from 0 to ${limits.robots - 1}.`);
    }
    return Array.from({ length: Number(last) - Number(first) + 1 }, (_, offset) => Number(first) + offset);
  });
  return [...new Set(ids)];
}

async function runRobots(options: Options): Promise<void> {
  const { NatsLink } = await import("../actors/nats/link.ts");
  const { id: ids, mission } = options;
  const model = modelOf(options);
  const drivers =
    options.driver === "sim"
      ? await simulatedDrivers(options, model)
      : await createHardwareDrivers(options.driver, ids, options);
  const signal = interruptSignal();
  const say = groupedNotes();
  const links: NatsLink[] = [];
  const robots = new Map<number, RunningRobot>();
  const shutDown = (): void => {
    for (const robot of robots.values()) robot.shutDown();
  };
  try {
    for (const id of ids) {
      const access = await natsAccessOf(options.nats, {
        ...options,
        creds: options.creds?.replaceAll("{id}", String(id)),
      });
      links.push(await NatsLink.connect(access, { waitUntil: signal, onNotice: (text) => say(id, text) }));
    }
    ids.forEach((id, at) => {
      const onRefused = (reason: string, isFinal: boolean): void => {
        say(id, `refused by the coordinator: ${reason}`);
        if (!isFinal) return;
        process.exitCode = 2;
        robots.get(id)?.shutDown();
      };
      const robot = startRobot({ bus: links[at], mission, id, model, driver: drivers.get(id) as Driver, onRefused });
      robots.set(id, robot);
      narrate(robot, mission, (text) => say(id, text));
    });
    void whenAborted(signal).then(shutDown);
    const finished = Promise.all([...robots.values()].map((robot) => robot.finished));
    const results = await Promise.race([finished, ...links.map(({ failed }) => failed)]);
    if (results.some(({ status }) => status !== "complete")) process.exitCode ??= 1;
  } finally {
    shutDown();
    await Promise.allSettled([...drivers.values()].map((driver) => driver.close()));
    await Promise.all(links.map((link) => link.close()));
  }
}

function modelOf({ driver, model }: Options): Model {
  const natural = driver === "rosbridge" ? "turtlebot" : "quadcopter";
  if (driver !== "sim" && model && model !== natural) throw new InputError(`--driver ${driver} moves as a ${natural}`);
  return model ?? natural;
}

async function simulatedDrivers(options: Options, model: Model): Promise<Map<number, Driver>> {
  if (options.map === undefined) throw new InputError("--driver sim needs --map FILE");
  const map = await loadMap(options.map, options);
  // A larger seeded fleet only adds robots, so processes that know just their own ids agree on the starts.
  const starts = await chooseStarts(map, { ...options, robots: Math.max(...options.id) + 1 });
  const world = new World(map);
  for (const id of options.id) world.place(id, model === "turtlebot" ? starts[id] : { ...starts[id], heading: "E" });
  const { stepMs } = options;
  const travel = stepMs ? (): Promise<void> => sleep(stepMs, undefined, { ref: false }) : undefined;
  return new Map(options.id.map((id) => [id, new SimulatedDriver(world, id, travel)]));
}

/** Says when a robot's situation changes in a way that a person would want to know. */
function narrate({ actor }: RunningRobot, mission: string, say: (text: string) => void): void {
  const describe = (snapshot: ReturnType<typeof actor.getSnapshot>): string => {
    const { result, silentBeats } = snapshot.context;
    if (result.fault) return `stopped by a fault (${result.fault.kind}): ${result.fault.message}`;
    if (snapshot.status === "done")
      return result.status === "shut-down" ? "shut down" : `mission ${mission} is ${result.status}`;
    if (snapshot.matches("announcing")) return `waiting for the coordinator of mission ${mission}`;
    return silentBeats >= beatsUntilOrphaned
      ? "standing still, waiting for word from the coordinator"
      : `in contact with mission ${mission}`;
  };
  say(describe(actor.getSnapshot()));
  actor.subscribe((snapshot) => say(describe(snapshot)));
}

/** One line for all the robots that have the same news at about the same time, and none for old news. */
function groupedNotes(): (robot: number, text: string) => void {
  const latest = new Map<number, string[]>();
  const queued = new Map<string, number[]>();
  const flush = (): void => {
    for (const [text, robots] of queued) note(`${nameRobots(robots)}: ${text}`);
    queued.clear();
  };
  return (robot, text) => {
    // A robot's state and the refusal that explains it alternate, so refusals are remembered apart.
    const topic = Number(text.startsWith("refused")) + 2 * Number(text.includes("NATS"));
    const said = latest.get(robot) ?? [];
    if (said[topic] === text) return;
    said[topic] = text;
    latest.set(robot, said);
    if (queued.size === 0) setTimeout(flush, 100);
    queued.set(text, [...(queued.get(text) ?? []), robot]);
  };
}
