import { type Cell, cellOf, type Heading, headings, type Pose } from "../../../src/grid.ts";
import type { VehicleClock } from "./clock.ts";
import { type GridLayout, poseBeside } from "./grid-layout.ts";
import type { Guide } from "./motion-controller.ts";
import { NeighbourSurvey } from "./neighbour-survey.ts";
import type { Perception } from "./perception.ts";
import type { Tuning } from "./settings.ts";
import { distanceBetween, seenFrom, type WorldPose } from "./world-pose.ts";

/** This near to its target, a vehicle's sensors look down the lanes into the neighbours. */
const sensingWindow = { cells: 0.25, radians: 0.25 };
/** The next move steers out the rest of a turn. */
const handOverRadians = { toDrive: 0.25, toTurnOn: 0.5 };
/** Of `driftMetres`. It begins a corner this early, and coasts most of the rest. */
const cornerShare = 0.75;
/** The time from an echo to the start of braking, at most. */
const reactionSeconds = 1.5;

export interface GridMove {
  readonly move: string;
  /** With the way that its nose really points. */
  readonly target: Pose;
  /** The direction of travel. A turn has none. */
  readonly side?: number;
  readonly onward: () => string;
  /** What has just been sensed around the cell where it begins. */
  readonly known?: NeighbourSurvey;
}

export interface Surroundings {
  readonly perception: Perception;
  readonly layout: GridLayout;
  readonly tuning: Tuning;
  readonly clock: VehicleClock;
}

/**
 * One move, made so that the next can follow without a stop. The vehicle senses as it nears the target, and is only
 * ever steered to a cell that it is cleared for and has seen to be empty, so it can always brake within those.
 */
export class Passage implements Guide {
  /** Set once the target's neighbours are known. */
  survey: NeighbourSurvey | undefined;
  readonly #move: GridMove;
  readonly #surroundings: Surroundings;
  readonly #centre: WorldPose;
  /** When the lane into each cell past the target was last seen clear. */
  readonly #clearAt: number[] = [];
  #pending: NeighbourSurvey | undefined;
  #cellsAhead = 0;
  #mostCellsAhead: number;

  /** `before` is the move that runs on into this one. */
  constructor(move: GridMove, surroundings: Surroundings, before: Passage | undefined) {
    this.#move = move;
    this.#surroundings = surroundings;
    this.#centre = surroundings.layout.centreOf(move.target);
    this.#mostCellsAhead = before ? Math.max(0, before.#mostCellsAhead - 1) : 0;
    if (move.side === undefined) this.survey = move.known;
  }

  /** The cells past the target that it has been steered to, and may go on to if its link fails. */
  get cellsBeyond(): Cell[] {
    return Array.from({ length: this.#mostCellsAhead }, (_, cell) => cellOf(this.#poseAhead(cell + 1)));
  }

  get furthest(): WorldPose {
    return this.#surroundings.layout.centreOf(this.#poseAhead(this.#mostCellsAhead));
  }

  aim(here: WorldPose): WorldPose {
    this.#sense(here);
    if (this.#move.side === undefined) {
      // Aimed a little past its heading, a turn that runs on does not slow down before it is handed over.
      const lead = this.#nextMove ? handOverRadians.toDrive : 0;
      return { ...here, yaw: this.#centre.yaw + (this.#move.move === "L" ? lead : -lead) };
    }
    const mustWait = this.survey ? !this.#nextMove : this.#isLevel(here);
    this.#cellsAhead = mustWait ? 0 : this.#openCellsAhead(here);
    this.#mostCellsAhead = Math.max(this.#mostCellsAhead, this.#cellsAhead);
    return this.#surroundings.layout.centreOf(this.#poseAhead(this.#cellsAhead));
  }

  mayHandOver(here: WorldPose): boolean {
    const [{ move, side }, next] = [this.#move, this.#nextMove];
    if (!next) return false;
    const radians = next === move ? handOverRadians.toTurnOn : handOverRadians.toDrive;
    if (side === undefined) return Math.abs(seenFrom(this.#centre, here).yaw) <= radians;
    if (next === move) return this.#cellsAhead > 0 && this.#isLevel(here);
    const { driftMetres, radiusMetres, frame } = this.#surroundings.tuning;
    // Another robot may be let into the cell behind, so all of it must have left that.
    return (
      distanceBetween(here, this.#centre) <= Math.min(cornerShare * driftMetres, frame.cellMetres / 2 - radiusMetres)
    );
  }

  /** The move to run on into. One that leads into a taken cell will be refused, and must find it at rest. */
  get #nextMove(): string | undefined {
    const [next] = this.#move.onward();
    const side = headings.indexOf((next === "F" ? this.#move.target.heading : next) as Heading);
    return this.survey && (side < 0 || this.survey.isFree(side)) ? next : undefined;
  }

  #sense(here: WorldPose): void {
    const { perception, layout, tuning, clock } = this.#surroundings;
    const isNear =
      distanceBetween(here, this.#centre) <= sensingWindow.cells * tuning.frame.cellMetres &&
      Math.abs(seenFrom(this.#centre, here).yaw) <= sensingWindow.radians;
    if (!isNear && this.#move.side !== undefined) [this.#pending, this.survey] = [undefined, undefined];
    if (!isNear || this.survey) return;
    this.#pending ??= new NeighbourSurvey(perception, layout, this.#move.target, clock.now());
    if (this.#pending.update(here)) this.survey = this.#pending;
  }

  /** Whether it has come as far as the target's centre. */
  #isLevel(here: WorldPose): boolean {
    const { layout, tuning } = this.#surroundings;
    const { target, side = 0 } = this.#move;
    return seenFrom(layout.laneEnd(target, side, 0), here).x >= -tuning.toleranceMetres;
  }

  /** No more than it needs to keep its speed, which also bounds how far a copter flies on without its link. */
  #openCellsAhead(here: WorldPose): number {
    const { perception, layout, tuning, clock } = this.#surroundings;
    const { move, target, side = 0, onward } = this.#move;
    const { metresPerSecond: speed, brakingMetresPerSecondSquared: braking, frame, staleSeconds } = tuning;
    const stoppingMetres = speed * reactionSeconds + speed ** 2 / (2 * braking);
    const needed = Math.ceil(stoppingMetres / frame.cellMetres);
    const moves = onward();
    let cells = 0;
    for (; cells < needed && moves[cells] === move; cells++) {
      const { verdict, sureMetres = stoppingMetres } = perception.checkLane(
        layout.laneEnd(target, side, cells + 1),
        here,
      );
      // An echo that may be a side wall's is passed over only if there is room to brake once it proves not to be.
      if (verdict === "blocked" || sureMetres < stoppingMetres) this.#clearAt[cells] = Number.NEGATIVE_INFINITY;
      else if (verdict === "clear") this.#clearAt[cells] = clock.now();
      if (!(clock.now() - this.#clearAt[cells] <= staleSeconds)) break;
    }
    return cells;
  }

  #poseAhead(cells: number): Pose {
    const { target, side = 0 } = this.#move;
    return { ...poseBeside(target, side, cells), heading: target.heading };
  }
}
