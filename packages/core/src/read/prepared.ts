import type { ReadHooks } from '../extension.js';
import { smallInput } from './input.js';
import type { Layout } from './layouts.js';
import type { Reader } from './reader.js';
import type { Shape } from './record.js';

/** Sums of counts up to this stay small integers in every engine. */
export const largeCount = 1 << 27;
/** From this depth on, containers take the plain path. Its frames are smaller, so the stack holds `maxDepth`. */
export const deepLevel = 64;
/** First keys are many, so they are spread over this many places by their length and first letter. */
export const firstPlaces = 251;

const small = (...limits: number[]) => Math.min(largeCount, ...limits) | 0;

/** What the full build's fast paths keep on a reader: the codec's settings in the form they ask for, and caches. */
export interface Prepared {
  /** Whether no hook has to see what arrays and maps hold. */
  isQuick: boolean;
  /** Whether no hook sees values either. */
  hasPlainValues: boolean;
  checksHeads: boolean;
  checkKey: ReadHooks['checkKey'];
  checkText: ReadHooks['checkText'];
  mapHook: ReadHooks['map'];
  hasPlainFloats: boolean;
  hasPlainSimples: boolean;
  keepsTags: boolean;
  makesObjects: boolean;
  makesViews: boolean;
  /** Up to these five, no limit can be passed. They are small integers, whatever the options are. */
  quickBytes: number;
  quickCount: number;
  quickDepth: number;
  quickItems: number;
  quickText: number;
  /** The input from `windowStart` to `windowEnd`, one character a byte. */
  window: string;
  windowStart: number;
  windowEnd: number;
  /** The known first keys of maps. */
  shapes: (Shape | undefined)[];
  /** How many keys were not known. */
  misses: number;
  /** How many first keys are known. */
  firstKeys: number;
  /** The layouts of the current item. */
  layouts: Layout | undefined;
  /** How many keys have made a new one. */
  newKeys: number;
}

export function prepare(reader: Reader): void {
  const { config } = reader;
  // The first few fields get their place in the object itself, so the busiest come first.
  reader.scratch = new Uint8Array(smallInput + 4);
  reader.scratchView = new DataView(reader.scratch.buffer);
  reader.reset();
  const { read, simples } = config;
  reader.isQuick = !(read.key ?? read.entry ?? read.open ?? read.string);
  reader.hasPlainValues = reader.isQuick && !read.value;
  reader.checksHeads = !!read.checkHead;
  reader.checkKey = read.checkKey;
  reader.checkText = read.checkText;
  reader.mapHook = read.map;
  reader.hasPlainFloats = !(read.float ?? read.checkFloat) && config.floats === 'number';
  reader.hasPlainSimples = !simples.slice(20, 23).some(Boolean);
  reader.keepsTags = !read.checkTag && config.unknownTags === 'keep';
  reader.makesObjects = config.maps === 'auto';
  reader.makesViews = config.bytes === 'view';
  reader.quickBytes = read.bytes ? -1 : small(config.maxStringSize);
  reader.quickCount = small(config.maxArrayLength, config.maxMapSize);
  reader.quickDepth = small(config.maxDepth, deepLevel);
  reader.quickItems = small(config.maxItems);
  reader.quickText = small(config.maxStringSize);
  reader.shapes = Array(firstPlaces).fill(undefined);
  reader.windowStart = reader.misses = reader.firstKeys = reader.newKeys = reader.byteOffset = 0;
}
