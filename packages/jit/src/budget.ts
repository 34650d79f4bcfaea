const maxCharacters = 2e6;
// Handling this many properties takes several times as long as compiling the most code that is allowed.
const patience = 2 ** 28;
// New code is slower than none until the engine has optimised it. That is soon for a shape that one
// object in `maxGap` has. A rarer shape has to show first that it will last.
const maxGap = 64;
const lastingRounds = 256;

/** How often a shape has occurred, in rounds of `threshold` uses. */
export class Heat {
  uses = 0;
  left = 0;
  since = 0;
}

/** Decides, for one direction of one codec, which shapes get code. It bounds that code and the time to make it. */
export class Budget {
  /** How many objects have passed, with or without generated code. It wraps around. */
  objects = 0;
  #left = maxCharacters;
  #waited = 0;

  constructor(
    readonly threshold: number,
    readonly dropCode: () => void,
  ) {}

  tick(): void {
    this.objects = (this.objects + 1) & 0xfffffff;
  }

  /** Counts one use of a shape that has no code, and says whether to generate it now. */
  grants(heat: Heat, properties: number): boolean {
    const { threshold } = this;
    if (heat.left === 0) {
      heat.left = threshold;
      heat.since = this.objects;
    }
    heat.uses++;
    if (--heat.left > 0) return false;
    if (
      ((this.objects - heat.since) & 0xfffffff) > threshold * maxGap &&
      heat.uses < threshold * lastingRounds
    )
      return false;
    if (this.#left > 0) return true;
    this.#waited += properties * threshold;
    if (this.#waited >= patience) {
      this.dropCode();
      this.#left = maxCharacters;
      this.#waited = 0;
    }
    return false;
  }

  spend(characters: number): void {
    this.#left -= characters;
  }
}
