import fc from "fast-check";
import { type Random, seededRandom } from "../random.ts";

interface Recipe<Sketch, Value> {
  draw(random: Random): Sketch;
  /** Every sketch that is simpler by one thing, the largest simplifications first. */
  simplerThan(sketch: Sketch): Generator<Sketch>;
  build(sketch: Sketch): Value;
  /** What fast-check prints of a counterexample. */
  describe(sketch: Sketch): string;
}

/** Values that shrink as pictures do, which a map drawn from a shrinking seed would not. */
export class ShrinkingArbitrary<Sketch, Value extends object> extends fc.Arbitrary<Value> {
  readonly #recipe: Recipe<Sketch, Value>;

  constructor(recipe: Recipe<Sketch, Value>) {
    super();
    this.#recipe = recipe;
  }

  generate(source: fc.Random): fc.Value<Value> {
    return this.#valueOf(this.#recipe.draw(seededRandom(source.nextInt(0, 2 ** 31 - 1))));
  }

  canShrinkWithoutContext(_value: unknown): _value is Value {
    return false;
  }

  shrink(_value: Value, sketch: unknown): fc.Stream<fc.Value<Value>> {
    return fc.stream(this.#recipe.simplerThan(sketch as Sketch)).map((simpler) => this.#valueOf(simpler));
  }

  #valueOf(sketch: Sketch): fc.Value<Value> {
    const describe = { value: () => `\n${this.#recipe.describe(sketch)}\n` };
    return new fc.Value(Object.defineProperty(this.#recipe.build(sketch), fc.toStringMethod, describe), sketch);
  }
}
