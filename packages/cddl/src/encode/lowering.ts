// A value is encoded in two steps. It is first checked and turned into the arrays, maps and tags that it stands
// for, which the codec then writes. So a choice can be undone with nothing written, and every hook applies.
import { type Config, encoderFor, LimitError, type Reader } from '@cborkit/core';
import { isPlain } from '@cborkit/core/kit';
import { describeType, describeValue } from '../describe.js';
import { matcherOf } from '../match/matchers.js';
import { noMatch, Run, worthRemembering } from '../match/run.js';
import type { Type } from '../model.js';
import { withReader } from '../readers.js';

/** Gives the item that a value stands for, or `noMatch`. */
export type Lowerer = (lowering: Lowering, value: unknown) => unknown;

export interface Refusal {
  readonly code:
    | 'type-mismatch'
    | 'missing-field'
    | 'unknown-field'
    | 'duplicate-key'
    | 'bad-original'
    | 'ambiguous-value';
  readonly message: () => string;
  /** The innermost key comes first. */
  readonly path: readonly unknown[];
  /** How much of the value was accepted. Of several alternatives, the one with the most is reported. */
  readonly score: number;
}

export const isPlainObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && !!value && isPlain(Object.getPrototypeOf(value));

const encoders = /* @__PURE__ */ new WeakMap<Config, (item: unknown) => Uint8Array>();
const noPath: readonly unknown[] = [];
// A `Map` takes 0 and -0 for one key.
const negativeZero = {};

/** The state of checking one top-level value. */
export class Lowering {
  /** Why the last `noMatch` was returned. */
  refusal!: Refusal;
  /** Nothing is remembered until costly work is refused or a plain path is taken, since nothing is done twice. */
  isRetrying = false;
  depth = 0;
  steps = 0;
  memos: Map<Lowerer, Map<unknown, [item: unknown, refusal: Refusal]>> | undefined;

  constructor(
    readonly config: Config,
    /** A value that is only compared has its original bytes left aside, or nesting would be exponential. */
    readonly isComparing = false,
  ) {}

  refuse(code: Refusal['code'], message: () => string, score = 0, ...path: unknown[]): typeof noMatch {
    this.refusal = { code, message, path, score };
    return noMatch;
  }

  mismatch(type: Type, value: unknown, form?: string): typeof noMatch {
    const message = () => `expected ${form ?? describeType(type)}, found ${describeValue(value)}`;
    this.refusal = { code: 'type-mismatch', message, path: noPath, score: 0 };
    return noMatch;
  }

  /** Notes that the last refusal was under `key`, after `accepted` other parts. */
  under(key: unknown, accepted: number): typeof noMatch {
    const { code, message, path, score } = this.refusal;
    this.refusal = { code, message, path: [...path, key], score: score + accepted + 1 };
    return noMatch;
  }

  encode(item: unknown): Uint8Array {
    const { config } = this;
    if (!encoders.has(config)) {
      // What a codec puts around a top-level item does not belong around a part of one.
      const bare = { ...config, write: { ...config.write, prefix: undefined, item: undefined } };
      encoders.set(config, encoderFor<unknown>(bare, (value, writer) => writer.value(value)).encode);
    }
    const bytes = (encoders.get(config) as (item: unknown) => Uint8Array)(item);
    this.steps += bytes.length;
    return bytes;
  }

  /** What a type makes of an item when it is written and read again, or `noMatch`. */
  readBack(type: Type, item: unknown, builds: boolean): unknown {
    const match = (reader: Reader) => matcherOf(type)(new Run(reader, builds));
    return withReader(this.config, this.encode(item), (reader) => reader.item(match));
  }
}

/** A lowerer that is made when first needed, counts `levels` of depth, and remembers its costly results. */
export function remembering(levels: number, make: () => Lowerer): Lowerer {
  let lower: Lowerer | undefined;
  return function self(lowering, value) {
    const steps = lowering.steps++;
    const key = value === 0 && 1 / value < 0 ? negativeZero : value;
    const known = lowering.memos?.get(self)?.get(key);
    if (known) {
      lowering.refusal = known[1];
      return known[0];
    }
    const { maxDepth } = lowering.config;
    lowering.depth += levels;
    if (lowering.depth > maxDepth + 1) {
      throw new LimitError(`over maxDepth (${maxDepth}), or the value contains itself`, {
        code: 'max-depth',
      });
    }
    lower ??= make();
    const item = lower(lowering, value);
    lowering.depth -= levels;
    if (lowering.steps - steps > worthRemembering && (item === noMatch || lowering.isRetrying)) {
      lowering.isRetrying = true;
      lowering.memos ??= new Map();
      lowering.memos.set(self, (lowering.memos.get(self) ?? new Map()).set(key, [item, lowering.refusal]));
      lowering.steps = steps + 1;
    }
    return item;
  };
}
