import { freeGoalsOf, participantAt, type Round } from "../round.ts";
import { CellGraph, Side } from "./cell-graph.ts";

/**
 * The assignment as a flow from robots to goals over the poses of the known cells, where each step costs 1 and
 * carries any number of robots. It has three kinds of node:
 *
 * - A pose: a slot for a quadcopter, `4 * slot + heading` for a TurtleBot. Its four ports lead E, N, W and S for a
 *   quadcopter, and forward, left, backward and right for a TurtleBot. Port `p ^ 2` leads back.
 * - A terminal, `hub + slot`: a robot, which joins the flow at its pose, or a goal, which joins at any pose of its cell.
 * - The hub. Every terminal of the seeking side must be matched. Those of the other side are matched only if chosen,
 *   and a unit of flow that passes through the hub swaps one choice for another.
 *
 * Searches run in a direction: `Side.robots` follows the robots' motion, and `Side.goals` goes against it.
 */
export class FlowNetwork {
  readonly graph = new CellGraph();
  round!: Round;
  /** A pose's slot is `pose >> headingBits`. */
  headingBits = 0;
  hub = 0;
  seekingSide = 0;
  /** Seekers that have no chosen partner yet; below 0, choices to be undone. */
  vacancies = 0;
  /** By node. No step that is open costs less than the rise in potential along it, which proves the flow cheapest. */
  potential = new Int32Array(0);
  /** At `4 * pose + port`, the robots that leave by the port less those that come in by it. */
  flow = new Int16Array(0);
  /** By slot: the pose at which its terminal is matched, or 0. */
  joinedAt = new Int32Array(0);
  /** By slot: 1 for a seeker that has entered the search, and for a chosen terminal of the other side. */
  isChosen = new Uint8Array(0);
  #capacity = 0;
  #candidates: number[] | undefined;

  reset(round: Round, seekingSide: number): void {
    const headingBits = round.model === "turtlebot" ? 2 : 0;
    const needed = round.view.counts.goal + round.view.counts.covered + round.participants.length + 1;
    if (needed > this.#capacity || headingBits !== this.headingBits) {
      this.#allocate(Math.min(2 * needed, round.cells.length + round.participants.length + 1), headingBits);
    } else this.#clear();
    this.graph.reset(round, this.#capacity);
    this.round = round;
    this.seekingSide = seekingSide;
    this.vacancies = 0;
    this.#candidates = undefined;
  }

  /** The pose beyond a port, or 0 at a wall. The pose's slot must be linked. */
  through(pose: number, port: number): number {
    if (this.headingBits === 0) return this.graph.beside[4 * pose + port];
    if (port & 1) return (pose & ~3) | ((pose + port) & 3);
    const slot = this.graph.beside[pose ^ port];
    return slot === 0 ? 0 : 4 * slot + (pose & 3);
  }

  /** A TurtleBot cannot reverse, so this port is open only to undo a step. */
  barredPort(direction: number): number {
    return this.headingBits === 0 ? -1 : 1 + direction;
  }

  /** Whether the terminal in the pose's cell can join the flow there. */
  canJoinAt(pose: number): boolean {
    if (this.headingBits === 0 || this.graph.sideIn[pose >> 2] === Side.goals) return true;
    return ((this.round.starts[participantAt(this.round, this.graph.cellIn[pose >> 2])] ^ pose) & 3) === 0;
  }

  /** Whether a terminal has to be matched and is not. */
  isWaiting(slot: number): boolean {
    return this.isChosen[slot] === 1 && this.joinedAt[slot] === 0;
  }

  /** The slots of all terminals on a side. */
  terminalsOf(side: number): number[] {
    const cells = side === Side.robots ? this.round.starts.map((pose) => pose >> 2) : freeGoalsOf(this.round);
    const slots: number[] = [];
    for (let at = 0; at < cells.length; at++) slots.push(this.graph.slotOf(cells[at]));
    return slots;
  }

  /** The terminals beside the hub. They are listed only when a search gets there, which few do. */
  candidates(): readonly number[] {
    this.#candidates ??= this.terminalsOf(-this.seekingSide);
    return this.#candidates;
  }

  #allocate(capacity: number, headingBits: number): void {
    this.#capacity = capacity;
    this.headingBits = headingBits;
    this.hub = capacity << headingBits;
    this.potential = new Int32Array(this.hub + capacity);
    this.flow = new Int16Array(4 * this.hub);
    this.joinedAt = new Int32Array(capacity);
    this.isChosen = new Uint8Array(capacity);
  }

  #clear(): void {
    const slots = this.graph.size;
    const poses = slots << this.headingBits;
    this.potential.fill(0, 0, poses).fill(0, this.hub, this.hub + slots);
    this.flow.fill(0, 0, 4 * poses);
    this.joinedAt.fill(0, 0, slots);
    this.isChosen.fill(0, 0, slots);
  }
}
