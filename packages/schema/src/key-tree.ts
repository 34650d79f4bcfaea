// The sequences of keys that the maps of one schema have had. No sequence holds a duplicate, so a key
// that continues one needs only its bytes compared.
import type { Reader } from '@cborkit/core';
import { defineOwn, refund, seek } from '@cborkit/core/kit';
import { hasKeyHooks, isPlainKey, readLiteral } from './keys.js';
import { isAt, maxPatternSize, type Pattern, patternAt } from './patterns.js';

/** A key at its place in a sequence, and what it means to the schema. */
export interface Step<Meaning> extends Pattern {
  readonly key: unknown;
  readonly meaning: Meaning;
  readonly parent: Step<Meaning> | undefined;
  readonly children: Map<unknown, Step<Meaning>>;
  /** The keys that last followed this one. They are only guesses, checked against the input. */
  next: Step<Meaning> | undefined;
  rival: Step<Meaning> | undefined;
  /** Whether a map that ends here is known to lack nothing. */
  isComplete: boolean;
  /** An object with the keys up to this one, which keeps their layout alive. */
  sample: object | undefined;
}

const stepOf = <Meaning>(key?: unknown, meaning?: Meaning, parent?: Step<Meaning>): Step<Meaning> => ({
  size: 0,
  words: [],
  tail: 0,
  key,
  meaning: meaning as Meaning,
  parent,
  children: new Map(),
  next: undefined,
  rival: undefined,
  isComplete: false,
  sample: undefined,
});

// A full tree stops learning, and starts afresh after this many times its room in misses.
const missesPerStep = 16;

export class KeyTree<Meaning> {
  root: Step<Meaning> = stepOf();
  #learned = 0;

  /** `meaningOf` gives `false` for a key that is not to be learned. */
  constructor(
    private readonly room: number,
    private readonly meaningOf: (key: unknown) => Meaning | false,
  ) {}

  /** The step of the next key, which is not consumed. There is none for a duplicate or an unusual key. */
  after(previous: Step<Meaning>, reader: Reader, end: number): Step<Meaning> | undefined {
    const { view, offset } = reader;
    const { next, rival } = previous;
    if (next !== undefined && isAt(view, offset, end, next)) return next;
    return rival && isAt(view, offset, end, rival) ? rival : this.#learn(previous, reader);
  }

  #learn(previous: Step<Meaning>, reader: Reader): Step<Meaning> | undefined {
    const { view, offset, memory } = reader;
    if (hasKeyHooks(reader.config) || !isPlainKey(reader.peek())) return;
    const key = readLiteral(reader);
    const size = reader.offset - offset;
    seek(reader, offset);
    refund(reader, memory);
    if (size > maxPatternSize) return;
    let step = previous.children.get(key);
    if (!step) {
      const meaning = this.meaningOf(key);
      if (meaning && ++this.#learned > this.room * missesPerStep) {
        this.#learned = 0;
        this.root = stepOf();
      }
      if (!meaning || this.#learned > this.room || stepsTo(previous).some((each) => each.key === key)) return;
      // A property name is interned, and keeps no piece of the input alive.
      step = stepOf(typeof key === 'string' ? Object.keys({ [key]: 0 })[0] : key, meaning, previous);
      previous.children.set(step.key, step);
    }
    if (step.size !== size) Object.assign(step, patternAt(view, offset, size));
    previous.rival = previous.next;
    previous.next = step;
    return step;
  }
}

/** The steps of the sequence that ends at `last`, from the end. */
export function stepsTo<Meaning>(last: Step<Meaning>): Step<Meaning>[] {
  const steps = [];
  for (let step = last; step.parent; step = step.parent) steps.push(step);
  return steps;
}

// V8 turns an object into a slow dictionary when more properties than this are added by computed name.
const maxAssigned = 16;

/** Makes the layout of a wide object. Those that follow an existing layout stay fast, to fill and to use. */
export function keepLayout(last: Step<unknown>, object: object, size: number): void {
  if (size <= maxAssigned || last.sample) return;
  last.sample = {};
  for (const name of Object.keys(object)) defineOwn(last.sample, name, null);
}
