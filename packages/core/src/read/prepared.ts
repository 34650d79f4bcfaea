import type { Config } from '../config.js';
import type { ReadHooks } from '../extension.js';
import { Input, smallInput } from './input.js';
import type { Shape } from './record.js';

/** Sums of counts up to this stay small integers in every engine. */
export const largeCount = 1 << 27;
/** First keys are many, so they are spread over this many places by their length and first letter. */
export const firstPlaces = 251;

const small = (...limits: number[]) => Math.min(largeCount, ...limits) | 0;

/** What the full build's fast paths keep on a reader: the codec's settings in the form they ask for, and caches. */
export abstract class Prepared extends Input {
  /** @internal Whether no hook has to see what arrays and maps hold. */
  declare readonly isQuick: boolean;
  /** @internal */
  declare readonly checksHeads: boolean;
  /** @internal */
  declare readonly checkKey: ReadHooks['checkKey'];
  /** @internal */
  declare readonly checkText: ReadHooks['checkText'];
  /** @internal */
  declare readonly mapHook: ReadHooks['map'];
  /** @internal */
  declare readonly hasPlainFloats: boolean;
  /** @internal */
  declare readonly hasPlainSimples: boolean;
  /** @internal */
  declare readonly keepsTags: boolean;
  /** @internal */
  declare readonly makesObjects: boolean;
  /** @internal */
  declare readonly makesViews: boolean;
  /** @internal Up to these five, no limit can be passed. They are small integers, whatever the options are. */
  declare readonly quickBytes: number;
  /** @internal */
  declare readonly quickCount: number;
  /** @internal */
  declare readonly quickDepth: number;
  /** @internal */
  declare readonly quickItems: number;
  /** @internal */
  declare readonly quickText: number;
  /** @internal The input from `windowStart` to `windowEnd`, one character a byte. */
  window = '';
  /** @internal */
  windowStart = 0;
  /** @internal */
  windowEnd = 0;
  /** @internal The known first keys of maps. */
  shapes: (Shape | undefined)[] = Array(firstPlaces).fill(undefined);
  /** @internal How many keys were not known. */
  misses = 0;

  constructor(config: Config) {
    super(config);
    const { read, simples } = config;
    this.isQuick = !(read.key ?? read.entry ?? read.open ?? read.string);
    this.checksHeads = !!read.checkHead;
    this.checkKey = read.checkKey;
    this.checkText = read.checkText;
    this.mapHook = read.map;
    this.hasPlainFloats = !(read.float ?? read.checkFloat) && config.floats === 'number';
    this.hasPlainSimples = !simples.slice(20, 23).some(Boolean);
    this.keepsTags = !read.checkTag && config.unknownTags === 'keep';
    this.makesObjects = config.maps === 'auto';
    this.makesViews = config.bytes === 'view';
    this.quickBytes = read.bytes ? -1 : small(config.maxStringSize);
    this.quickCount = small(config.maxArrayLength, config.maxMapSize);
    this.quickDepth = small(config.maxDepth);
    this.quickItems = small(config.maxItems);
    this.quickText = small(config.maxStringSize);
    this.scratch = new Uint8Array(smallInput + 4);
    this.scratchView = new DataView(this.scratch.buffer);
    // Set here, these get their place in the object itself.
    this.input = this.scratch;
    this.view = this.scratchView;
    this.buffer = undefined;
    this.start = 0;
    this.length = 0;
    this.wordLimit = 0;
    this.byteOffset = 0;
  }
}
