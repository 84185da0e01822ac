import { type Rows, type Sketch, withLetter } from "./sketch.ts";

function withoutColumn(rows: Rows, x: number): Rows {
  return rows.map((row) => row.slice(0, x) + row.slice(x + 1));
}

function* withOneCellFreed(rows: Rows): Generator<Rows> {
  for (const [y, row] of rows.entries()) {
    for (const { index: x } of row.matchAll(/[^.]/g)) yield withLetter(rows, x, y, ".");
  }
}

/** Every map that is simpler by one row, column or obstacle, and still has a free cell. */
export function* simplerMaps(rows: Rows): Generator<Rows> {
  const smaller = [...rows.map((_, y) => rows.toSpliced(y, 1)), ...[...rows[0]].map((_, x) => withoutColumn(rows, x))];
  yield* smaller.filter((map) => map.join("").includes("."));
  yield* withOneCellFreed(rows);
}

function* withOneFeatureLess(sketch: Sketch): Generator<Sketch> {
  const { map, starts, model, planner, seed, ...features } = sketch;
  for (const name of Object.keys(features)) {
    if (name === "timing" && planner.timings?.includes("lockstep") === false) continue;
    const others = Object.entries(features).filter(([other]) => other !== name);
    yield { map, starts, model, planner, seed, ...Object.fromEntries(others) };
  }
}

/** Every mission that is simpler by one feature, robot, row, column, cell, heading or seed. */
export function* simplerMissions(sketch: Sketch, mayFly: boolean): Generator<Sketch> {
  const { map, starts, prior, battery } = sketch;
  yield* withOneFeatureLess(sketch);
  if (battery?.docks) {
    // Docks would have to move with the rows and robots.
    yield { ...sketch, battery: { ...battery, docks: undefined } };
    return;
  }
  for (let id = 0; id < starts.length && starts.length > 1; id++) yield { ...sketch, starts: starts.toSpliced(id, 1) };
  for (let y = 0; y < map.length; y++) {
    if (starts.some((start) => start.y === y)) continue;
    const moved = starts.map((start) => (start.y > y ? { ...start, y: start.y - 1 } : start));
    yield { ...sketch, map: map.toSpliced(y, 1), starts: moved, ...(prior && { prior: prior.toSpliced(y, 1) }) };
  }
  for (let x = 0; x < map[0].length; x++) {
    if (starts.some((start) => start.x === x)) continue;
    const moved = starts.map((start) => (start.x > x ? { ...start, x: start.x - 1 } : start));
    yield { ...sketch, map: withoutColumn(map, x), starts: moved, ...(prior && { prior: withoutColumn(prior, x) }) };
  }
  for (const freed of withOneCellFreed(map)) yield { ...sketch, map: freed };
  for (const freed of withOneCellFreed(prior ?? [])) yield { ...sketch, prior: freed };
  if (mayFly && sketch.model !== "quadcopter") yield { ...sketch, model: "quadcopter" };
  for (const [id, start] of starts.entries()) {
    if (start.heading !== "E") yield { ...sketch, starts: starts.with(id, { ...start, heading: "E" }) };
  }
  if (sketch.seed !== 0) yield { ...sketch, seed: 0 };
}
