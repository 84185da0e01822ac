/** In steps. None of these bears on safety, which rests on the ways back alone. */
export const tuning = {
  /** A robot turns back with this much to spare, so that traffic on the way rarely holds up the fleet. */
  margin: { lockstep: 5, continuous: 10 },
  /** A planned trip also leaves this share of a full battery for traffic. */
  trafficShare: 0.02,
  /** The longest path for a robot that returns, and for a copter in continuous timing, whose peers hover meanwhile. */
  longestLeg: 6,
  /** A free dock that is further by more than this is weighed against the queue at the nearest. */
  detour: 8,
  /** A trip is not worth making if less than this is left for work at its end. */
  leastWork: 12,
  /** A robot whose way is planned later is left this long to get out of the others' way. */
  headStart: 3,
  /** The longest horizon in which the fleet only charges. */
  longestWait: 30,
} as const;

/** Charge is counted in fractions of a step, whose sums are not exact. */
export const roundingSlack = 1e-6;
