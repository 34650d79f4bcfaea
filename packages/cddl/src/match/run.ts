import type { Reader } from '@cborkit/core';
import { type Mark, memoryLeft, refund, rewind } from '@cborkit/core/kit';
import type { Site, Type } from '../model.js';
import { type Adaptations, adaptationsOf } from './adapt.js';

/** What a matcher returns for an item that does not fit. An exception would cost a hundred times as much. */
export const noMatch: unique symbol = Symbol('no match');

/** Faster than the comparison alone, which is a call where it has seen values of many types. */
export function isNoMatch(value: unknown): boolean {
  return typeof value === 'symbol' && value === noMatch;
}

/** Reads one item, and returns its value if the run builds values. After `noMatch` the reader is anywhere. */
export type Matcher = (run: Run) => unknown;

export interface Failure {
  /** How far matching had come. The failure that came furthest is the one reported. */
  readonly progress: number;
  /** Where the item starts in the whole input. */
  offset: number;
  /** The bytes that hold the item, and where it starts in them. */
  readonly input: Uint8Array;
  readonly start: number;
  readonly problem: 'type' | 'missing-element' | 'extra-element' | 'missing-key' | 'extra-key' | 'embedded';
  /** What was expected, by each alternative that failed here. For an extra item, its array or map. */
  readonly types: Type[];
  readonly at: Site | undefined;
  /** The name of what is missing, or what is wrong with embedded bytes. */
  readonly detail: string | undefined;
}

export interface Memo {
  readonly result: unknown;
  readonly isBuilt: boolean;
  readonly end: number;
  readonly items: number;
  readonly failure: Failure | undefined;
}

/** A result is worth remembering if it took more steps than this. A cheaper one is computed again. */
export const worthRemembering = 48;
const memoCost = 200;
// As the table of results fills the memory that is left, the bar doubles this many times.
const maxDoublings = 8;
const maxExpected = 200;
const bytesPerStep = 16;

/** The state of matching one top-level item. */
export class Run {
  /** How the codec lets an item stand for one of another kind, if it does. */
  adapts: Adaptations | undefined;
  failure: Failure | undefined;
  /** The work done so far, in which a remembered result counts as one step. */
  steps = 0;
  /** Where the reader's input starts in the whole input. It is not zero inside embedded CBOR. */
  base = 0;
  /** The open array: the place of its next element, its length or -1, where it starts, and its type. */
  index = 0;
  count = 0;
  arrayStart = 0;
  arrayType: Type | undefined;
  /** Where the content of the last tag starts. */
  contentStart = -1;
  /** Where the array that stands for the open `.cborseq` starts, and where all such arrays did. */
  sequenceStart = -1;
  sequenceStarts: Set<number> | undefined;
  /** Where the item starts that the core was reading when it threw. The error has its path from there on. */
  thrownAt: number | undefined;
  /** No result is remembered beyond this offset, so a run that never goes back looks nothing up. */
  rememberedTo = -1;
  /** Where the furthest costly work ended. Only work before it can be a repeat, so no other is remembered. */
  workedTo = 0;
  /** The steps beyond which work is costly. */
  costly = worthRemembering;
  /** How many bytes the quick pass has read in vain. */
  waste = 0;
  /** How many bytes were read as `any`, in all attempts. */
  anyBytes = 0;
  #memos: Map<object, Map<number, Memo>> | undefined;
  #memoCount = 0;
  readonly #keepsNothing: boolean;

  constructor(
    public reader: Reader,
    public builds: boolean,
    readonly labels = false,
    /** What embedded CBOR is read with. It differs from the reader's when the input came from JSON. */
    readonly config = reader.config,
  ) {
    const { read } = reader.config;
    this.adapts = adaptationsOf(reader.config);
    this.#keepsNothing = !read.string && !read.reference;
  }

  /** Notes a failure at `start` in the reader's input, unless another came further. */
  fail(
    problem: Failure['problem'],
    type: Type,
    start: number,
    reached = start,
    detail?: string,
    at = type.at,
  ): typeof noMatch {
    const { failure, base } = this;
    const progress = base + reached;
    if (!failure || progress > failure.progress) {
      const { input } = this.reader;
      this.failure = { progress, offset: base + start, input, start, problem, types: [type], at, detail };
    } else if (progress === failure.progress && problem === 'type' && failure.offset === base + start)
      this.#expect(failure, type);
    return noMatch;
  }

  #expect({ problem, types }: Failure, type: Type): void {
    if (problem === 'type' && types.length < maxExpected) types.push(type);
  }

  /** Ends a stretch that was matched with no earlier failure in sight: the further of the two stays. */
  settle(earlier: Failure | undefined, progress = this.failure?.progress): void {
    const { failure } = this;
    this.failure = earlier;
    if (!failure || progress === undefined) return;
    if (!earlier || progress > earlier.progress)
      this.failure = { ...failure, progress, types: [...failure.types] };
    else if (progress === earlier.progress && failure.offset === earlier.offset && failure.problem === 'type')
      for (const type of failure.types) this.#expect(earlier, type);
  }

  /** Counts the work of passing over the bytes since `start`. */
  passOver(start: number): void {
    this.steps += Math.floor((this.reader.offset - start) / bytesPerStep);
  }

  /** Says whether the work since `start` was costly, and notes how far it went. */
  endsCostly(start: number, steps: number): boolean {
    if (++this.steps - steps <= this.costly) return false;
    this.workedTo = Math.max(this.workedTo, this.base + Math.max(this.reader.offset, start + 1));
    return true;
  }

  rewind(mark: Mark): void {
    const { memory } = this.reader;
    rewind(this.reader, mark);
    // A remembered value still takes its memory.
    if (this.builds && this.rememberedTo >= this.base + mark.offset) refund(this.reader, memory);
  }

  /** Gives back the memory charged since `memory`, if no value was kept. */
  release(memory: number): void {
    if (!this.builds && this.#keepsNothing) refund(this.reader, memory);
  }

  recall(owner: object, start: number): Memo | undefined {
    return this.#memos?.get(owner)?.get(this.#keyOf(start));
  }

  /** Makes room for one result, within `maxMemory`. */
  reserve(): void {
    const share = (++this.#memoCount * memoCost) / Math.max(memoryLeft(this.reader), 0);
    if (share > 1) this.reader.failLimit('maxMemory');
    this.costly = worthRemembering * 2 ** Math.floor(share * maxDoublings);
  }

  /** Keeps a result for which room was made. */
  remember(owner: object, start: number, memo: Memo): void {
    this.#memos ??= new Map();
    const memos = this.#memos.get(owner) ?? new Map();
    this.#memos.set(owner, memos.set(this.#keyOf(start), memo));
    this.rememberedTo = Math.max(this.rememberedTo, this.base + start);
  }

  // The array of a `.cborseq` has no byte of its own, and must not be taken for the string that holds it.
  #keyOf(start: number): number {
    const offset = this.base + start;
    return offset === this.sequenceStart ? -1 - offset : offset;
  }
}

/**
 * A matcher that is made when it is first needed, and that remembers the costly results of work that is done
 * again. However the choices above it nest, it does the work for one place in the input at most twice.
 */
export function remembering(make: () => Matcher): Matcher {
  let match: Matcher | undefined;
  return function self(run) {
    const { reader, steps } = run;
    const start = reader.offset;
    match ??= make();
    if (run.base + start >= run.workedTo) {
      const result = match(run);
      run.endsCostly(start, steps);
      return result;
    }
    const known = run.base + start <= run.rememberedTo ? run.recall(self, start) : undefined;
    if (known && (known.isBuilt || !run.builds || known.result === noMatch)) return replay(run, known);
    const { items } = reader;
    const earlier = run.failure;
    run.failure = undefined;
    const result = match(run);
    if (run.endsCostly(start, steps)) {
      const { builds: isBuilt, failure } = run;
      run.reserve();
      run.remember(self, start, {
        result,
        isBuilt,
        end: reader.offset,
        items: reader.items - items,
        failure,
      });
      run.steps = steps + 1;
    }
    run.settle(earlier);
    return result;
  };
}

function replay(run: Run, { result, end, items, failure }: Memo): unknown {
  const { reader, failure: earlier } = run;
  run.steps++;
  if (result === noMatch) {
    run.failure = failure;
    run.settle(earlier);
  } else {
    reader.offset = end;
    reader.items += items;
    if (reader.items > reader.config.maxItems) reader.failLimit('maxItems');
  }
  return result;
}
