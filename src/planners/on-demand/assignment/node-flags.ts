/**
 * The bits of a node's flags. Hot files copy them into constants of their own, because V8 folds those into a loop but
 * loads an import each time.
 *
 * The lowest four say which of a pose's ports are open. Port `p ^ 2` of the pose beyond leads back.
 * The four bits from here are the ports by which flow leaves a pose.
 */
export const outflowShift = 4;
/** And those by which it comes in. */
export const inflowShift = 8;
/** A pose whose ports have been looked up. */
export const linkedFlag = 0x1000;
/** A pose at which some terminal can join the flow. */
export const doorFlag = 0x2000;
/** A terminal or the hub. */
export const terminalFlag = 0x4000;
export const robotFlag = 0x8000;

/** Stands for no node. */
export const none = -1;

/** The two sides of the assignment. A search runs from one: with the robots' motion, or against it. */
export const Side = { robots: 1, goals: -1 } as const;
