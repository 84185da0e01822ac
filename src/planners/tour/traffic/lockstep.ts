import { halt, movesToward } from "../../../motion.ts";
import { isKnownFree } from "../../rolling/terrain.ts";
import type { Fleet, Member } from "../fleet.ts";
import { giveWay } from "./give-way.ts";
import { Traffic } from "./traffic.ts";

/**
 * Plays the tours forward for at most `most` steps, and returns how many it took. `elapsed` counts the steps before,
 * by which slower robots halt now and then: a halt takes no time, so all end the horizon together.
 */
export function driveInLockstep(fleet: Fleet, most: number, elapsed: number): number {
  const { floor, members } = fleet;
  const traffic = new Traffic(fleet);
  const topSpeed = Math.max(...members.map(({ speed }) => speed));
  const isUnsure = ({ route }: Member): boolean => route.length > 0 && !isKnownFree(floor.states[route[0]]);
  let length = 0;
  while (length < most && fleet.goals > 0 && (length === 0 || !members.some(isUnsure))) {
    giveWay(traffic);
    const step = elapsed + length;
    const isDue = ({ speed }: Member): boolean =>
      Math.ceil(((step + 1) * speed) / topSpeed) > Math.ceil((step * speed) / topSpeed);
    let moves = chooseMoves(traffic, members.filter(isDue));
    if (moves.size === 0) moves = chooseMoves(traffic, members);
    if (moves.size === 0) break;
    for (const member of members) member.moves += moves.get(member) ?? halt;
    for (const [member, move] of moves) makeMove(traffic, member, move);
    length++;
  }
  return length;
}

/**
 * A robot enters a cell only if it is empty, or its robot is already known to leave it, which rules out swaps and
 * rotating rings. So the moves come in an order in which they can be made one by one.
 */
function chooseMoves(traffic: Traffic, members: readonly Member[]): Map<Member, string> {
  const { floor, request } = traffic.fleet;
  const moves = new Map<Member, string>();
  const entering = new Map<number, Member>();
  const decide = (member: Member): void => {
    const [next] = member.route;
    const [move] = movesToward(request.model, member.heading, floor.directionOf(member.cell, next));
    if (move === "L" || move === "R") moves.set(member, move);
    else if (isKnownFree(floor.states[next])) {
      const leader = traffic.ahead(member);
      const stays = leader && entering.get(leader.route[0]) !== leader;
      const other = stays ? leader : (entering.get(next) ?? traffic.oncoming(member));
      if (other) member.waitsFor = other.id;
      else {
        entering.set(next, member);
        moves.set(member, move);
      }
    }
  };
  // The longest tours go first, since a wait of theirs is the mission's.
  const open = new Set(members.filter(({ route }) => route.length > 0).sort(byLongerRoute));
  for (const last of open) {
    const train: Member[] = [];
    for (let member: Member | undefined = last; member && open.delete(member); member = traffic.ahead(member))
      train.push(member);
    train.reverse().forEach(decide);
  }
  return moves;
}

function byLongerRoute(one: Member, other: Member): number {
  return other.route.length / other.speed - one.route.length / one.speed;
}

function makeMove({ fleet, holders }: Traffic, member: Member, move: string): void {
  if (move === "L" || move === "R") {
    member.heading = (member.heading + (move === "L" ? 1 : 3)) & 3;
    return;
  }
  holders.delete(member.cell);
  member.cell = member.route.shift() as number;
  holders.set(member.cell, member);
  member.trail.push(member.cell);
  fleet.cover(member.cell);
}
