/** Every constant that shapes a plan. Changing one changes plans, so raise the planner's revision with it. */
export const tuning = {
  /** How many cells past the goals the unexplored is guessed at. */
  guessDepth: 20,
  /** The work in an unexplored cell that lies nearer to an obstacle than to a goal, as a share of a free cell's. */
  doubtfulShare: 0.1,
  /** Steps to cover a cell, turns included. */
  stepsPerCell: { quadcopter: 1, turtlebot: 1.4 },

  /** A route of more moves than this, whose end has been covered, goes on to work within so many steps of that end. */
  extendedRoute: 48,
  extensionSteps: 4,

  /** In a sweep, each of these counts against the goal's uncovered neighbours, which cost 1 each. */
  turnCost: 1.3,
  splitCost: 1.5,
  wallBonus: 4,
  scrapBonus: 10,
  /** A region with fewer steps of work is a scrap: cheap to finish now, and dear to come back for. */
  scrapWork: 40,

  /** In a smaller fleet, one robot is too large a share to move on an estimate, so each takes the nearest work. */
  smallestBalancedFleet: 16,
  /** There, a robot goes this many steps farther for a goal with one uncovered neighbour less. */
  neighbourSteps: 0.7,

  /** A robot goes one step farther for a region that would otherwise end this many steps later. */
  tripCost: 2.5,
  /** What a goal that another robot is bound for adds to a trip, so that robots spread along a region. */
  claimedSteps: 3,
  /** How long after its forecast end a robot may still arrive at an open-ended region. */
  followSteps: 300,
  /** Such late robots are taken until the region has one robot for each so many steps of work. */
  workPerFollower: 4,
  /** Robots without work look for some once in this many horizons. */
  restHorizons: 4,

  /** The fleet is rebalanced once in this many horizons, in at most so many passes. */
  rebalanceHorizons: 8,
  rebalancePasses: 3,
  /** The side of the blocks that districts are cut from. */
  districtSide: 8,
  /** How readily work spreads to robots farther off. */
  conductance: 15,
  /** A transfer must lead to a load that is higher by this factor, this many steps, and this much a step of the way. */
  transferFactor: 1.1,
  transferSteps: 10,
  transferTripCost: 0.35,
  /** A robot with more moves than this to go is not transferred. */
  longRoute: 16,
  /** The steps of getting to a scrap, which count as work in its district. */
  scrapOverhead: 3,

  /** Live robots enter a cell only once it is empty, so each robot in a train adds a move's time to the step. */
  longestTrain: 4,
  /** Steps without progress before a round of the paper's planner. */
  patience: 8,
} as const;

/** The same for the rules that only continuous timing has. A tick is about the time of one move. */
export const continuousTuning = {
  /** The most cells that a robot is cleared for at once. */
  longestLeg: 4,
  /** A robot that runs out of work looks this many steps around before it waits for a survey. */
  nearbySteps: 5,
  /** A route of more moves than this, whose end has been covered, first tries to go on to work near that end. */
  extendedRoute: 8,

  /** Surveys for robots without work are this many ticks apart, unless fewer robots than `fewMoving` are underway. */
  surveyTicks: 1,
  fewMoving: 8,
  /** For each so many goals a robot, the intervals of rebalancing and of rest grow by their own length. */
  goalsPerRobot: 128,

  /** A robot goes around held cells if it joins its route within so many moves, and loses at most so many steps. */
  detourReach: 6,
  detourSteps: 2,

  /** A robot may be frozen once its path has taken this many times its steps, and this many ticks more. */
  overdueFactor: 2,
  overdueTicks: 4,
  /** While fewer robots are underway and on time, those that stand are sent toward the goals. */
  fewestMoving: 3,
  /** Ticks without progress before one robot is cleared all the way to a goal. */
  patience: 32,
} as const;
