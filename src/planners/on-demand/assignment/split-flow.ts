import type { Routes } from "../route.ts";
import type { FlowNetwork } from "./flow-network.ts";

/**
 * Splits the flow into a route for each matched robot, and uses it up. Every split costs the same. In this one the
 * robot furthest downstream goes first and goes furthest, so that robots on one line keep their order.
 */
export function splitFlow(network: FlowNetwork, routes: Routes): void {
  const { graph, joinedAt, potential, round } = network;
  const matched: { participant: number; pose: number }[] = [];
  round.starts.forEach((start, participant) => {
    const pose = joinedAt[graph.slotOf(start >> 2)];
    if (pose !== 0) matched.push({ participant, pose });
  });
  matched.sort((first, second) => potential[second.pose] - potential[first.pose]);
  for (const { participant, pose } of matched)
    routes[participant] = followFlow(network, round.starts[participant], pose);
}

function followFlow(network: FlowNetwork, start: number, first: number): number[] {
  const { flow, headingBits, graph } = network;
  const route = [start];
  for (let pose = first; ; ) {
    let port = 0;
    while (port < 4 && flow[4 * pose + port] <= 0) port++;
    if (port === 4) return route;
    flow[4 * pose + port]--;
    pose = network.through(pose, port);
    route.push(4 * graph.cellIn[pose >> headingBits] + (headingBits === 0 ? port : pose & 3));
  }
}
