import { createDecoder, LimitError } from '@cborkit/core';
import { Major } from '@cborkit/core/kit';
import { isWellFormed, Tokenizer } from '@cborkit/raw';
import { defaultMaxDepth, isCount, onOrOff } from './options.js';

export interface WalkOptions {
  /** Opens byte strings that hold exactly one item: all of them, or those under tag 24. */
  embedded?: boolean | 'tagged';
  /** Accepts any number of items, as a CBOR sequence. */
  sequence?: boolean;
  /** How deep items may nest, embedded ones included. Default: 1,024. */
  maxDepth?: number;
}

export const walkRules = { embedded: [true, false, 'tagged'], sequence: onOrOff, maxDepth: isCount };

/** A token's `info` when its length is indefinite. */
export const indefinite = 31;

export const nests = (type: string | undefined): boolean =>
  type === 'array' || type === 'map' || type === 'tag';

interface Layer {
  readonly token: Tokenizer;
  readonly input: Uint8Array;
  /** Where `input` starts in the outermost input, and how deep it stands. */
  readonly origin: number;
  readonly depth: number;
}

/** Tokens in order, going into embedded items. */
export class Walk {
  layer: Layer;
  /** Whether the current token is a byte string whose item comes next, followed by an `'embedded-end'`. */
  opensEmbedded = false;
  readonly limits: ReturnType<typeof createDecoder> | undefined;
  readonly #outer: Layer[] = [];
  readonly #embedded: WalkOptions['embedded'];

  constructor(input: Uint8Array, { embedded, maxDepth }: WalkOptions) {
    this.#embedded = embedded;
    this.limits =
      maxDepth === undefined || maxDepth === defaultMaxDepth ? undefined : createDecoder({ maxDepth });
    this.layer = { token: new Tokenizer(input, this.limits), input, origin: 0, depth: 0 };
  }

  get token(): Tokenizer {
    return this.layer.token;
  }

  get isEmbedded(): boolean {
    return this.#outer.length > 0;
  }

  /** The content of the current token, a string of definite length. */
  get content(): Uint8Array {
    return this.layer.input.subarray(this.token.headEnd, this.token.end);
  }

  next(): Tokenizer['type'] | 'embedded-end' {
    if (this.opensEmbedded) this.#open();
    const { token } = this;
    const tagAbove = token.type === 'tag' ? token.argument : undefined;
    const type = token.next();
    if (!type && this.isEmbedded) {
      this.layer = this.#outer.pop() as Layer;
      return 'embedded-end';
    }
    this.opensEmbedded = type === 'bytes' && this.#holdsItem(tagAbove);
    if (this.opensEmbedded || nests(type)) this.#checkDepth();
    return type;
  }

  #holdsItem(tagAbove: number | bigint | undefined): boolean {
    const { token } = this;
    if (!this.#embedded || token.argument < 1 || token.parent === Major.Bytes) return false;
    const isWanted = this.#embedded === 'tagged' ? tagAbove === 24 : tagAbove !== 2 && tagAbove !== 3;
    return isWanted && isWellFormed(this.content, this.limits);
  }

  #open(): void {
    const { token, origin, depth } = this.layer;
    const input = this.content;
    this.opensEmbedded = false;
    this.#outer.push(this.layer);
    this.layer = {
      token: new Tokenizer(input, this.limits),
      input,
      origin: origin + token.headEnd,
      depth: depth + token.depth + 1,
    };
  }

  // Each tokenizer knows only its own depth.
  #checkDepth(): void {
    const { token, origin, depth } = this.layer;
    const maxDepth = this.limits?.config.maxDepth ?? defaultMaxDepth;
    if (depth + token.depth < maxDepth) return;
    const offset = origin + token.start;
    throw new LimitError(`over maxDepth (${maxDepth}) at offset ${offset}`, { code: 'max-depth', offset });
  }
}
