import type { Command } from "commander";
import {
  CommandRefused,
  isOver,
  type OperatorStatus,
  operateMission,
  readMissionStatus,
} from "../actors/nats/operator.ts";
import type { OperatorRequest } from "../machines/protocol.ts";
import { type AreaOptions, addAreaOptions, areaOf } from "./operator/area.ts";
import { describeChange } from "./operator/changes.ts";
import { addNatsOptions, type MissionOptions, natsAccessOf } from "./options/nats.ts";
import { parseRobotIds } from "./options/robot-ids.ts";
import { formatSummary } from "./terminal/mission-summary.ts";
import { printResult } from "./terminal/print.ts";

interface Options extends MissionOptions, AreaOptions {
  readonly json?: boolean;
}

const missionCommands = [
  ["pause", "stop every robot at its next cell; copters with --battery dock when they run low"],
  ["resume", "go on with a paused mission"],
  ["abort", "stop every robot at once and end the mission"],
] as const;

const robotCommands = [
  ["retire", "stop a robot and go on without it; it still blocks the cell where it stands"],
  ["gone", "declare that a lost or retired robot was taken away, so that its cells are clear"],
  ["admit", "let a retired robot, or one beyond --robots, join"],
  ["release", "declare a robot's old process dead, so that a new one need not wait for its timeout"],
] as const;

const areaCommands = [
  ["keep-out", "keep the robots out of an area from now on"],
  ["lift", "lift a keep-out from an area, so that it gets covered"],
  ["reopen", "have an area covered again"],
] as const;

const withoutCoordinator = { running: "running", absent: "none is running", silent: "none answers" } as const;

/** Registers `status`, and the commands that are sent to a coordinator. */
export function register(program: Command): void {
  const add = (name: string, description: string): Command =>
    addNatsOptions(
      program.command(name).description(description).option("--json", "print the status as JSON"),
      true,
    ).helpGroup("Steering a live mission:");
  add("status", "show where a live mission stands").action(showStatus);
  for (const [type, description] of missionCommands) {
    add(type, description).action((options: Options) => send([{ type }], options, summaryOf));
  }
  for (const [type, description] of robotCommands) {
    add(type, description)
      .argument("<robots>", "ids, such as 3, 0-15 or 0,2,4-7", parseRobotIds)
      .action((robots: number[], options: Options) =>
        send(
          robots.map((robot) => ({ type, robot })),
          options,
        ),
      );
  }
  for (const [type, description] of areaCommands) {
    addAreaOptions(add(type, description)).action(async (files: string[], options: Options) =>
      send([{ type, cells: await areaOf(files, options) }], options),
    );
  }
}

async function showStatus(options: Options): Promise<void> {
  const status = await readMissionStatus(await natsAccessOf(options.nats, options), options.mission);
  printResult(options.json, status, () => summaryOf(status));
}

/** Stops at the first request that is refused. It prints what was done, and where the mission then stands. */
async function send(requests: readonly OperatorRequest[], options: Options, describe = briefOf): Promise<void> {
  const access = await natsAccessOf(options.nats, options);
  const done: string[] = [];
  const print = (status: OperatorStatus): void =>
    printResult(options.json, status, () => [...done, describe(status)].join("\n"));
  try {
    for (const [at, request] of requests.entries()) {
      const status = await operateMission(access, { ...request, mission: options.mission });
      if ("robot" in request || "cells" in request) done.push(describeChange(request.type, request));
      if (at === requests.length - 1) print(status);
    }
  } catch (error) {
    if (error instanceof CommandRefused) print(error.status);
    throw error;
  }
}

function briefOf({ mission, status, waitingFor }: OperatorStatus): string {
  return `Mission ${mission} is ${status}${waitingFor ? `, and waits for ${waitingFor}` : ""}.`;
}

function summaryOf(status: OperatorStatus): string {
  const activity = status.waitingFor ? `waiting for ${status.waitingFor}` : withoutCoordinator[status.coordinator];
  return formatSummary(status, { rows: isOver(status) ? [] : [["coordinator", activity]] });
}
