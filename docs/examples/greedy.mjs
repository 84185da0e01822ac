// A planner for quadcopters in continuous timing: each robot that stands still goes to the nearest goal that it can
// reach without entering a cell that another robot holds. See ../continuous.md.
const steps = { E: [1, 0], N: [0, -1], W: [-1, 0], S: [0, 1] };
// CellState.goal. Of the other states only "covered", which comes after it, is known to be free.
const goal = 3;

function hold(held, { x, y }, moves) {
  held.add(`${x},${y}`);
  if (moves) hold(held, { x: x + steps[moves[0]][0], y: y + steps[moves[0]][1] }, moves.slice(1));
}

function nearestGoal(view, held, start) {
  const reached = new Map([[`${start.x},${start.y}`, { ...start, moves: "" }]]);
  for (const from of reached.values()) {
    for (const [move, [east, south]] of Object.entries(steps)) {
      const [x, y, moves] = [from.x + east, from.y + south, from.moves + move];
      const isFree = x >= 0 && y >= 0 && x < view.width && y < view.height && view.stateAt(x, y) >= goal;
      if (!isFree || held.has(`${x},${y}`) || reached.has(`${x},${y}`)) continue;
      if (view.stateAt(x, y) === goal) return { moves, goal: [x, y] };
      reached.set(`${x},${y}`, { x, y, moves });
    }
  }
}

export default {
  name: "greedy",
  revision: 1,
  keepsPaths: false,
  reachesGoals: false,
  timings: ["continuous"],
  plan({ view, robots }) {
    const held = new Set();
    for (const { pose, underway } of robots) hold(held, pose, underway);
    const paths = [];
    for (const { id, pose, underway } of robots) {
      const path = underway ? undefined : nearestGoal(view, held, pose);
      if (!path) continue;
      hold(held, pose, path.moves);
      paths.push({ robot: id, ...path });
    }
    return { length: Math.max(0, ...paths.map(({ moves }) => moves.length)), paths };
  },
};
