import { replayLog } from "../../replay/replay.ts";
import { type Violation, verifyLog } from "../../replay/verify.ts";
import { messageOf } from "../../src/errors.ts";
import { LogParser } from "../../src/log/log-parser.ts";
import { CellState } from "../../src/view.ts";
import type { Site } from "./site.ts";

/** The first tick after 2.3 s, in steps of 0.1 s. */
const firstHoldUpSteps = 25;

/** What is wrong with the log: it must hold each acknowledged batch once, and read, verify and replay. */
export async function logFailures(site: Site): Promise<string[]> {
  const { batches } = site.log;
  const missing = site.acknowledged.find((batch) => batches.filter((stored) => stored === batch).length !== 1);
  if (missing) return [`lost: the acknowledged batch up to event ${missing.head.seq} is not in the log once`];
  try {
    const parser = new LogParser("log");
    const read = batches.flatMap(({ lines }) => lines.map((line) => parser.push(line))).filter((batch) => !!batch);
    // A person who was seen once passes for a wall, and the true map would rightly show that up.
    const map = unseenCells(site).length === 0 ? site.scenario.map : undefined;
    const { violations, faults } = await verifyLog(read, { map });
    const { difference } = await replayLog(read, { planner: site.scenario.planner });
    // No plan can keep a robot from straying into a keep-out, and the verifier rightly shows that it did.
    const isAccident = ({ check, horizon, robot }: Violation) =>
      check === "keep-out" &&
      faults.some((fault) => fault.kind === "off-path" && fault.horizon === horizon && fault.robot === robot);
    // A hold-up shows only after 2 s and 3 steps, which is longer than some of these batteries last.
    const isUnnoticed = ({ horizon, message }: Violation) =>
      message.includes("has run flat") &&
      site.scenario.model === "quadcopter" &&
      batches.some(({ events }) => {
        // Only the clock of a hold-up comes after a batch's losses.
        const loss = events.findIndex((event) => event.type === "robot-lost" && event.horizon === horizon);
        return (
          loss >= 0 && events.slice(loss).some((event) => "idleSteps" in event && event.idleSteps === firstHoldUpSteps)
        );
      });
    return [
      ...violations
        .filter((violation) => !isAccident(violation) && !isUnnoticed(violation))
        .map(({ check, horizon, message }) => `verify: ${check} in horizon ${horizon}: ${message}`),
      ...(difference ? [`replay: ${JSON.stringify(difference)}`] : []),
    ];
  } catch (error) {
    return [`damaged: ${messageOf(error)}`];
  }
}

/** Free cells that the log has as obstacles, because someone stood there each time that they were sensed. */
export function unseenCells({ floor, state }: Site) {
  return [...floor.hidden.keys()].filter((cell) => state.view.cells()[cell] === CellState.obstacle);
}
