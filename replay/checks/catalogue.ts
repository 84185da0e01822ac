/** The checks that `verify` makes of every log, each with what it holds the log to. */
export const builtInChecks = {
  chain: "Events are numbered without gaps, and the commits form a hash chain.",
  order: "Horizons follow one another, only present robots report and get paths, and nothing follows the end.",
  "legal-move": "Every move is one that the motion model has, and stays on the grid.",
  obstacle: "No path enters an obstacle.",
  "known-free": "Paths lead only through cells that are known to be free.",
  "keep-out": "No robot enters a keep-out cell.",
  blocked: "No path enters a cell that was found blocked, or where a lost robot may stand.",
  "same-cell": "No two robots are in one cell at one step.",
  "head-on": "No two robots swap cells.",
  ring: "No ring of robots rotates in one step.",
  reservation: "No two robots hold one cell at one time (continuous timing).",
  pose: "Every robot that was to move reports, from where its path puts it, or else names a fault.",
  coverage: "A robot reports as covered the cells that it entered, and no others.",
  neighbours: "The four neighbours of each covered cell were reported.",
  "stays-covered": "A covered cell is never again a goal.",
  "remaining-path": "A remaining path is never changed (planners that keep paths).",
  "reserved-goal": "A reserved goal is never given twice (planners that keep paths or promise a goal).",
  "goal-reached": "In each horizon a robot gets to its goal (planners that promise it).",
  ending: "The mission is complete only when no goal is left, and its end lists the goals that are.",
  return: "A complete mission ends with each robot at its start, or with batteries at a dock (with --return).",
  battery:
    "No robot runs flat, and each plan leaves all with ways to the docks that they can afford, if any are to be had (with --battery).",
  recheck: "A complete mission gave each obstacle in doubt a second look (with --recheck).",
  "map-sensing": "What the robots sensed agrees with the true map (needs the map).",
  "map-coverage": "A complete mission covered every cell that its robots could reach (needs the map).",
} as const;

export type CheckName = keyof typeof builtInChecks;

export interface Violation {
  /** A key of `builtInChecks`, or the name of a user's invariant. */
  readonly check: string;
  /** The horizon whose plan, or whose views, broke the check. */
  readonly horizon: number;
  readonly robot?: number;
  /** For damage: the line of the log. */
  readonly line?: number;
  readonly message: string;
}
