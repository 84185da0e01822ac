import { formatCell } from "../../../grid.ts";
import type { Explanation } from "../../planner.ts";
import { count, whyThisGoal } from "../reasons.ts";
import type { Agent } from "../situation.ts";
import type { Fleet } from "./fleet.ts";
import type { Member } from "./member.ts";
import { isStalled } from "./progress.ts";

export function explainArrivals(fleet: Fleet): Explanation {
  fleet.wakeAll();
  const { members, standing, movingCount, legs, situation, tick } = fleet;
  const agents = new Map(situation.agents.map((agent) => [agent.id, agent]));
  const overdue = members.length - standing.length - movingCount;
  const waiting = standing.filter((agent) => agent.route.length > 0 && !legs.has(agent)).length;
  const idle = standing.length - legs.size - waiting;
  return {
    summary: [
      `Tick ${tick}. Robots: ${legs.size} setting off, ${movingCount} underway, ${overdue} overdue, ${waiting} held up, ${idle} without work.`,
      ...(isStalled(fleet) ? ["The fleet has stalled, so only the robot nearest to a goal may set off."] : []),
    ],
    robots: members.map((member) => {
      const agent = agents.get(member.robot.id);
      const reasons = member.isUnderway ? whileUnderway(fleet, member, agent) : whileStanding(fleet, agent as Agent);
      return { robot: member.robot.id, reasons };
    }),
  };
}

function whileUnderway(fleet: Fleet, member: Member, agent: Agent | undefined): string[] {
  const { situation } = fleet;
  const end = formatCell(situation.terrain.cellAt(member.cell));
  const reasons = [`It is underway to ${end}, and holds ${count(member.held.length, "cell")} until it reports.`];
  if (fleet.isOverdue(member)) reasons.push("It is overdue, so others go around it and take over its work.");
  if (agent && ["dispatch", "nearest", "transfer"].includes(agent.reason.kind)) {
    reasons.push(`It gets its next route now. ${whyThisGoal(situation, agent)}`);
  }
  return reasons;
}

function whileStanding(fleet: Fleet, agent: Agent): string[] {
  const { situation, legs, resting } = fleet;
  if (isStalled(fleet) && !legs.has(agent)) return ["It halts while the fleet is stalled."];
  if (agent.reason.kind === "rest") {
    return agent.wasResting || resting.has(agent)
      ? ["It rests: when it last looked, every region was out of its reach or would be done before it got there."]
      : ["No free goal is close by, so it waits for the next survey of all the work."];
  }
  const why = whyThisGoal(situation, agent);
  const leg = legs.get(agent);
  if (leg) return [why, `It is cleared for ${count(leg.length, "cell")}: ${agent.move}.`];
  return agent.route.length > 0 ? [why, `It waits, because ${whyHeld(fleet, agent)}.`] : [why];
}

function whyHeld({ situation, members, legs }: Fleet, agent: Agent): string {
  const { terrain } = situation;
  const next = agent.cell + terrain.offsets[agent.route[0]];
  const place = formatCell(terrain.cellAt(next));
  const holder = members.find(({ held }) => held.includes(next));
  if (holder) return `robot ${holder.robot.id} holds ${place}, and no short way leads around`;
  for (const [{ id, cell }, leg] of legs) {
    let reached = cell;
    for (const direction of leg) {
      reached += terrain.offsets[direction];
      if (reached === next) return `robot ${id} is cleared for ${place} first`;
    }
  }
  return `${place} is not known to be free`;
}
