import { type Heading, headings, type Pose, stepX, stepY } from "./grid.ts";

export const models = ["quadcopter", "turtlebot"] as const;
export type Model = (typeof models)[number];

/**
 * A path is a string with a letter for each step. Both models halt with H. A quadcopter moves with E, N, W and S;
 * a TurtleBot goes forward with F and turns with L and R.
 */
export const movesOf: Readonly<Record<Model, string>> = { quadcopter: "HENWS", turtlebot: "HFLR" };
export const halt = "H";

export function applyMove(pose: Pose, move: string): Pose {
  if (move === halt) return pose;
  if (move === "L" || move === "R") {
    return { x: pose.x, y: pose.y, heading: headings[(headings.indexOf(pose.heading) + (move === "L" ? 1 : 3)) % 4] };
  }
  const direction = headings.indexOf(move === "F" ? pose.heading : (move as Heading));
  return { x: pose.x + stepX[direction], y: pose.y + stepY[direction], heading: pose.heading };
}

export function poseAfter(start: Pose, moves: string): Pose {
  let pose = start;
  for (let step = 0; step < moves.length; step++) pose = applyMove(pose, moves[step]);
  return pose;
}

/** The start, then the pose after each move. */
export function posesAlong(start: Pose, moves: string): Pose[] {
  const poses = [start];
  for (let step = 0; step < moves.length; step++) poses.push(applyMove(poses[step], moves[step]));
  return poses;
}

/** The quarter turns from one direction to another. A direction is an index into `headings`. */
export function turnsBetween(from: number, to: number): number {
  return (from ^ to) === 2 ? 2 : (from ^ to) & 1;
}

const movesByLeftTurns = ["F", "LF", "LLF", "RF"];

/** The moves that take a robot into the next cell in a direction. */
export function movesToward(model: Model, heading: number, direction: number): string {
  return model === "quadcopter" ? headings[direction] : movesByLeftTurns[(direction - heading) & 3];
}

const directionOfLetter = new Uint8Array(128);
for (const [direction, letter] of headings.entries()) directionOfLetter[letter.charCodeAt(0)] = direction;

/** The direction of one letter of a route, which has a compass letter for each cell. */
export function directionAt(route: string, place: number): number {
  return directionOfLetter[route.charCodeAt(place)];
}

/** The moves that follow a route with no halt. */
export function movesAlong(model: Model, heading: number, route: string): string {
  let moves = "";
  for (let at = 0; at < route.length; at++) {
    moves += movesToward(model, at === 0 ? heading : directionAt(route, at - 1), directionAt(route, at));
  }
  return moves;
}

/** Shortens each run of a letter to its length and the letter, as in `12EN30H`. */
export function packMoves(moves: string): string {
  return moves.replace(/(.)\1{2,9998}/g, (run, letter) => `${run.length}${letter}`);
}

export function unpackMoves(packed: string): string {
  return packed.replace(/(\d+)(\D)/g, (_, length, letter) => letter.repeat(length));
}

/** Steps that are not halts; turns count. */
export function countMoves(moves: string): number {
  let count = 0;
  for (let step = 0; step < moves.length; step++) if (moves[step] !== halt) count++;
  return count;
}

export function withoutTrailingHalts(moves: string): string {
  let end = moves.length;
  while (end > 0 && moves[end - 1] === halt) end--;
  return moves.slice(0, end);
}
