import type { Entry, Repeat } from '../model.js';
import type { Run } from './run.js';

/** A value with the name that the schema gives the item at `offset`. A label that is undone goes with its value. */
class Labelled {
  constructor(
    readonly offset: number,
    readonly name: string,
    readonly value: unknown,
  ) {}
}

/** Labels the item at `start` with the name of its entry, or failing that with the rule of its value. */
export function labelled(run: Run, start: number, part: Entry | Repeat, value: unknown): unknown {
  const rule = part.kind === 'entry' && part.type.kind === 'rule' ? part.type.name : undefined;
  const name = part.name === undefined || /^-?\d+(_\d+)?$/.test(part.name) ? rule : part.name;
  return name === undefined ? value : new Labelled(run.base + start, name, value);
}

/** The labels anywhere in a value, by offset and in order. */
export function labelsIn(root: unknown): Map<number, string> {
  const labels = new Map<number, string>();
  const values = new Set([root]);
  for (const value of values) {
    if (value instanceof Labelled && !labels.has(value.offset)) labels.set(value.offset, value.name);
    if (typeof value !== 'object' || !value || ArrayBuffer.isView(value)) continue;
    const parts = value instanceof Map ? [...value.keys(), ...value.values()] : Object.values(value);
    for (const part of parts) if (typeof part === 'object') values.add(part);
  }
  return new Map([...labels].sort(([a], [b]) => a - b));
}
