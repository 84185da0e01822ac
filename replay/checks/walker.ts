import type { Pose } from "../../src/grid.ts";

const compass = "ENWS";

/** The verifier's own reading of moves, kept apart from the planners' so that a fault there cannot hide itself. */
export class Walker {
  x: number;
  y: number;
  #facing: number;

  constructor({ x, y, heading }: Pose) {
    this.x = x;
    this.y = y;
    this.#facing = compass.indexOf(heading);
  }

  get pose(): Pose {
    return { x: this.x, y: this.y, heading: compass[this.#facing] as Pose["heading"] };
  }

  /** Returns whether the move leads to another cell. */
  take(move: string): boolean {
    switch (move === "F" ? compass[this.#facing] : move) {
      case "E":
        this.x++;
        return true;
      case "N":
        this.y--;
        return true;
      case "W":
        this.x--;
        return true;
      case "S":
        this.y++;
        return true;
      case "L":
        this.#facing = (this.#facing + 1) % 4;
        return false;
      case "R":
        this.#facing = (this.#facing + 3) % 4;
        return false;
      default:
        return false;
    }
  }

  isAt({ x, y, heading }: Pose): boolean {
    return this.x === x && this.y === y && compass[this.#facing] === heading;
  }

  toString(): string {
    return `(${this.x}, ${this.y})`;
  }
}
