/** Chosen on generated maps. A change to any of these needs a new revision. */
export const tuning = {
  /** The work of a full search: so much a goal, less for a handful of goals and for a great many. */
  workPerGoal: 2500,
  fewGoals: 150,
  workOfManyGoals: 4_000_000,
  workPerFurtherGoal: 300,
  mostWork: 20_000_000,
  /** The least share of a full search that a later one gets. */
  leastEffort: 0.05,

  /** Tours are searched again once they have lost this many steps, */
  leastRegret: { lockstep: 1.5, continuous: 3 },
  /** and that loss, as a share of the longest, times the share of the goals done since, comes to this. */
  regretThreshold: 0.004,
  /** This many goals without a tour, and one more for each robot, are inserted without a search. */
  insertedGoals: 16,

  /** Rolling takes over while there are more cells that are only guessed to be free than this many for each goal. */
  guessesPerGoal: 0.25,
  /** It covers this share of the work in sight before tours get another try. */
  rollingShare: 0.1,
  /** The steps without progress after which the fleet has stalled. */
  patience: 16,

  longestPath: 24,
  /** A lockstep horizon is this share of the mean time between surprises, since a surprise cuts it short. */
  calmShare: 0.08,
  /** How far a robot backs off to let another pass, and looks along a narrow passage for one that comes. */
  longestRetreat: 12,
};

export const annealing = {
  basePrice: 0.3,
  neighbours: 12,
  neighbourSearchCells: 2_000_000,
  triesAtTurn: 4,
  triesAtLongLeg: 16,
  farShare: 4,
  longLeg: 4,
  rounds: 200,
  hot: 0.45,
  cold: 0.15,
  hotT: 0.7,
  coldT: 0.2,
  lastSoftness: 2,
  firstSoftness: 0.5,
  pow: 2,
  claimShare: 0.15,
  raceTurnCost: 1.3,
  memory: 0,
  focus: 1,
  searchShare: 0.35,
  retire: 1e9,
  ret2: 0,
};
