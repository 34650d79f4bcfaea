import type { Config } from '../config.js';
import { host, isNewNode, type NodeProcess, nodeProcess } from '../runtime.js';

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

// The runtime is asked for its heap only by an item that takes more than this.
const smallBudget = 4e6;

/** The budget of an item that has taken `memory`. By default, five eighths of the heap's old generation. */
export function budgetOf({ maxMemory }: Config, memory: number): number {
  if (maxMemory !== 'auto') return maxMemory;
  if (memory < smallBudget) return smallBudget;
  return (
    ((nodeProcess ? oldGeneration(nodeProcess) : host.performance?.memory?.jsHeapSizeLimit) || 1e9) * 0.625
  );
}

function oldGeneration(process: NodeProcess): number | undefined {
  try {
    const heap = process.getBuiltinModule('v8').getHeapStatistics().heap_size_limit;
    // A multiple of eight keeps the budget a small integer, where one holds it.
    return Math.floor(Math.max(heap / 8, heap - (isNewNode ? 2e8 : 5e7)) / 8) * 8;
  } catch {}
}
