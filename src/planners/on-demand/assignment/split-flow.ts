import { type Route, type Routes, turnTo } from "../route.ts";
import type { FlowNetwork } from "./flow-network.ts";
import { none } from "./node-flags.ts";

/**
 * Splits the flow into a route for each matched robot, and uses it up. Every split costs the same. In this one the
 * robot furthest downstream goes first and goes furthest, so that robots on one line keep their order.
 */
export function splitFlow(network: FlowNetwork, routes: Routes): void {
  const { terminals, problem } = network;
  const { robots } = terminals;
  const matched: number[] = [];
  const levels = new Int32Array(robots.length);
  robots.forEach((robot, participant) => {
    if (terminals.joinOf(robot) === none) return;
    matched.push(participant);
    levels[participant] = levelOf(network, robot, problem.starts[participant] & 3);
  });
  matched.sort((first, second) => levels[second] - levels[first]);
  for (const participant of matched) {
    routes[participant] = followFlow(network, problem.starts[participant], terminals.joinOf(robots[participant]));
  }
}

/** How far downstream a robot stands: the potential of the pose from which it leaves its cell. */
function levelOf(network: FlowNetwork, robot: number, heading: number): number {
  const door = network.terminals.joinOf(robot);
  const level = network.potentials[door];
  if (!network.axisBit) return level;
  // A TurtleBot turns about by going back from the cell ahead, or by turning a second time.
  const isAhead = door >> 1 !== network.terminals.cellOf(robot);
  if (isAhead) return level + (network.hasOutflow(door, heading < 2 ? 2 : 0) ? 1 : -1);
  return level + (network.hasOutflow(door, heading & 1 ? 1 : 3) ? 1 : 0);
}

function followFlow(network: FlowNetwork, start: number, door: number): Route {
  const route = [start];
  for (let pose = door; ; ) {
    moveTo(network, route, pose >> network.axisBit);
    let port = 0;
    while (port < 4 && !network.hasOutflow(pose, port)) port++;
    if (port === 4) return route;
    network.addFlow(pose, port, -1);
    pose = network.beyond(pose, port);
  }
}

/** Extends a route to a neighbouring cell, after the turns that this takes. */
function moveTo(network: FlowNetwork, route: number[], cell: number): void {
  const last = route[route.length - 1];
  const stride = cell - (last >> 2);
  if (stride === 0) return;
  // A cell ahead and back again is how the graph charges for turning about.
  if (cell === route[0] >> 2) {
    route.length = 1;
    return;
  }
  const isVertical = Math.abs(stride) === network.problem.view.width;
  const heading = isVertical ? (stride < 0 ? 1 : 3) : stride < 0 ? 2 : 0;
  if (network.axisBit) turnTo(route, heading);
  route.push(4 * cell + heading);
}
