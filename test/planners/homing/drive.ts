import type { Pose } from "../../../src/grid.ts";
import type { GridMap } from "../../../src/maps/grid-map.ts";
import { applyMove, type Model, posesAlong } from "../../../src/motion.ts";
import { homing } from "../../../src/planners/homing/planner.ts";
import type { Planner, PlanningRobot, Timing } from "../../../src/planners/planner.ts";
import { seededRandom } from "../../../src/random.ts";
import { View } from "../../../src/view.ts";

type Robot = { -readonly [Key in keyof PlanningRobot]: PlanningRobot[Key] };
const keyOf = ({ x, y }: Pose) => `${x},${y}`;

export function coveredView({ width, height, free }: GridMap) {
  const letters = Array.from(free, (isFree) => (isFree ? "." : "#")).join("");
  return View.fromRows(Array.from({ length: height }, (_, y) => letters.slice(y * width, (y + 1) * width)));
}

/** Where robots stand after random single moves, so that a way back exists. */
export function scramble(map: GridMap, homes: readonly Pose[], moves: number, seed: number) {
  const random = seededRandom(seed);
  const poses = [...homes];
  for (let move = 0; move < moves; move++) {
    const robot = random.below(poses.length);
    const next = applyMove(poses[robot], "ENWS"[random.below(4)]);
    const isFree = next.x >= 0 && next.x < map.width && map.free[next.y * map.width + next.x];
    if (isFree && !poses.some(({ x, y }) => x === next.x && y === next.y)) poses[robot] = next;
  }
  return poses;
}

/** Follows a planner until it has nothing more to do, and throws at any unsafe move. */
export function drive(
  map: GridMap,
  poses: readonly Pose[],
  homes: readonly Pose[],
  { model = "quadcopter" as Model, timing = "lockstep" as Timing, planner = homing as Planner } = {},
) {
  const view = coveredView(map);
  const robots: Robot[] = poses.map((pose, id) => ({
    id,
    pose,
    remaining: "",
    goal: null,
    home: [homes[id].x, homes[id].y],
  }));
  const move = (robot: Robot, letter: string) => {
    const next = applyMove(robot.pose, letter);
    if (keyOf(next) !== keyOf(robot.pose)) robot.route = robot.route?.slice(1);
    if (next.x < 0 || next.x >= map.width || !map.free[next.y * map.width + next.x]) throw new Error("hits a wall");
    robot.pose = next;
  };
  const arrivals = new Map<Robot, number>();
  let [steps, horizons] = [0, 0];
  for (let memo: ReturnType<Planner["plan"]>["memo"]; ; horizons++) {
    const continuous = timing === "continuous" ? { timing } : {};
    const plan = planner.plan({ horizon: horizons + 1, seed: 0, model, view, robots, memo, ...continuous });
    if (plan.length === 0 && arrivals.size === 0) break;
    memo = plan.memo;
    for (const { robot, route, note } of plan.paths)
      if (route !== undefined) Object.assign(robots[robot], { route, note });
    if (timing === "lockstep") {
      for (let step = 0; step < plan.length; step++, steps++) {
        const before = new Map(robots.map((robot) => [keyOf(robot.pose), robot]));
        for (const { robot, moves } of plan.paths) move(robots[robot], moves[step] ?? "H");
        if (new Set(robots.map(({ pose }) => keyOf(pose))).size < robots.length) throw new Error("collision");
        for (const robot of robots) {
          let [ahead, length] = [before.get(keyOf(robot.pose)), 1];
          for (; ahead && ahead !== robot; length++) ahead = before.get(keyOf(ahead.pose));
          if (ahead && length > 1) throw new Error("ring");
        }
      }
      continue;
    }
    for (const { robot, moves } of plan.paths.filter(({ moves }) => moves)) {
      robots[robot].underway = moves;
      arrivals.set(robots[robot], steps + moves.length * (1 + (robot % 3) / 4));
    }
    const held = robots.flatMap(({ pose, underway }) => [...new Set(posesAlong(pose, underway ?? "").map(keyOf))]);
    if (new Set(held).size < held.length) throw new Error("collision");
    steps = Math.min(...arrivals.values());
    for (const [robot] of [...arrivals].filter(([, at]) => at === steps)) {
      for (const letter of robot.underway ?? "") move(robot, letter);
      robot.underway = undefined;
      arrivals.delete(robot);
    }
  }
  const away = robots.filter(({ id, pose }) => keyOf(pose) !== keyOf(homes[id])).map(({ id }) => id);
  return { steps, horizons, away };
}
