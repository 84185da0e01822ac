/** Chosen on generated maps, but for the two that docs/tour.md names under Figures. A change to any of these needs a new revision. */
export const tuning = {
  /** The work of a full search: so much a goal, less for a handful of goals and for a great many. */
  workPerGoal: 2500,
  fewGoals: 150,
  workOfManyGoals: 4_000_000,
  workPerFurtherGoal: 300,
  mostWork: 100_000_000,
  /** The least share of a full search that a later one gets. */
  leastEffort: 0.05,
  /** A later search gets at least the share of the goals done since the last, divided by this. */
  laterSearchDivisor: 3,

  /** Tours are searched again once they have lost this many steps, */
  leastRegret: { lockstep: 1.5, continuous: 3 },
  /** and that loss, as a share of the longest, times the share of the goals done since, comes to this. */
  regretThreshold: 0.004,
  /** Or once a goal has turned up while the tours are so uneven, and so large a share of the goals has been done. */
  opening: { unevenShare: 0.15, leastChange: 0.03, effort: 0.1 },
  /** This many goals without a tour, and one more for each robot, are inserted without a search. */
  insertedGoals: 16,

  /** Rolling takes over while more free cells than this, for each goal, are to be expected in the unexplored. */
  unknownPerGoal: 0.25,
  /** So much of the unexplored's border may be free through mere gaps in a map's walls. */
  gapShare: 0.07,
  mostUnknownCells: 250_000,
  /** Rolling covers this share of the goals before tours get another try. */
  rollingShare: 0.1,
  /** The steps without progress after which the fleet has stalled. */
  patience: 16,

  /**
   * With batteries: a first guess at the steps, the short searches that correct it, each with a share of the work, and
   * the most effort for a search that starts from earlier trips.
   */
  trips: { stepsPerGoal: { quadcopter: 1.1, turtlebot: 1.5 }, probes: 3, probeShare: 0.2, mostEffort: 0.25 },

  longestPath: 24,
  /** A lockstep horizon is this share of the mean time between surprises, since a surprise cuts it short. */
  calmShare: 0.08,
  /** How far a robot backs off to let another pass, and looks along a narrow passage for one that comes. */
  longestRetreat: 12,
};

export const annealing = {
  rounds: 200,
  /** In steps: how much worse a change may be, on average, and still be made. A turn makes most changes dearer. */
  temperatures: { straight: { first: 0.4, last: 0.13 }, turning: { first: 0.7, last: 0.18 } },
  /** The objective's softness falls from this share of the mean tour to this many steps. */
  firstSoftnessShare: 0.5,
  lastSoftness: 3,
  /** What a step costs in a tour that is far from the longest. The mean price is 1. */
  basePrice: 0.3,
  /** The share of its surcharge that a tour keeps from one round to the next. */
  surchargeMemory: 0.9,
  neighbours: 12,
  neighbourSearchCells: 2_000_000,
  /** The changes that are tried at a stop, against 1 on a straight run. */
  triesAtTurn: 4,
  triesAtLongLeg: 16,
  /** Of 256 tries at a long leg, those that join it to any stop of a long tour, however far. */
  farTries: 4,
  /** A leg of this many steps claims the goals that it passes through, with at most this share of the work. */
  claimingLeg: 4,
  claimShare: 0.15,
  /** The share of the work that may go into finding long legs. */
  searchShare: 0.35,
  /** In the first split, a turn counts as this many open goals around the next cell. */
  raceTurnCost: 1.3,
};
