/**
 * A node is the offset of its record in one Int32Array, so that a search reads one cache line a node. These are the
 * places in a record. Node 0 stands for none. Hot files copy them into constants of their own, because V8 folds those
 * into a loop but loads an import each time.
 */
export const recordSize = 8;
export const atPotential = 0;
/** Scratch for searches. */
export const atLabel = 1;
export const atFlags = 2;
export const atCell = 3;
/** A pose has four ports from here, each with the pose beyond it, or itself at a wall. Port `p ^ 2` leads back. */
export const atPorts = 4;
/** A terminal has two doors from here: the poses at which it can join the flow, or 0. */
export const atDoors = 4;
/** The door at which a terminal is matched, or 0. */
export const atJoin = 6;
/** 1 if a terminal has to be matched. */
export const atChosen = 7;

/** A pose whose ports have not been looked up yet. */
export const unlinkedFlag = 1;
/** A pose through which flow has been sent. */
export const carrierFlag = 2;
/** A pose that is the door of some terminal. */
export const doorFlag = 4;
/** A terminal or the hub. */
export const terminalFlag = 8;
export const robotFlag = 16;
/** A TurtleBot's pose on the north-south axis. */
export const verticalFlag = 32;
/** A pose whose cell holds a terminal. */
export const occupiedFlag = 64;

export const hub = recordSize;

/** The two sides of the assignment. A search runs from one: with the robots' motion, or against it. */
export const Side = { robots: 1, goals: -1 } as const;
