import { host, isNewNode } from '../runtime.js';

/** Bytes of heap, as a 64-bit V8 takes them at most, with the room that a container needs to grow. */
export enum Cost {
  Number = 16,
  /** An element or a property. */
  Slot = Cost.Number,
  String = 32,
  Box = 48,
  Container = 56,
  /** What a tag's extension makes, unless it charges for more. */
  Instance = 128,
  /** A key in a hash table, or one that gives its object a layout of its own. */
  Key = 144,
  Bytes = 208,
  Map = Cost.Bytes,
}

/** The runtime is asked for its heap only by an item that takes more than this. */
export const smallBudget = 4e6;

let budget: number | undefined;

/** Five eighths of the heap's old generation, or of a heap of 1 GB where the runtime reports none. */
export function defaultBudget(): number {
  if (!budget) {
    let heap: number | undefined;
    try {
      heap = host.process?.getBuiltinModule?.('v8').getHeapStatistics().heap_size_limit;
    } catch {}
    heap ||= host.performance?.memory?.jsHeapSizeLimit || 1e9;
    budget = Math.max(heap / 8, heap - (isNewNode ? 2e8 : 5e7)) * 0.625;
  }
  return budget;
}
