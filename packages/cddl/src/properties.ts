import { defineOwn } from '@cborkit/core/kit';

/** A name, with what has to be known to set it. */
export interface Property {
  readonly key: string | number;
  /** Whether assignment is enough: nothing of that name is inherited, and it is no large index. */
  readonly isPlain: boolean;
}

const isIndex = (name: string) => /^(0|[1-9]\d{0,3})$/.test(name);
const hugeIndex = 2 ** 30;

/** Prepares a name of the schema once, so that setting it is one assignment. */
export const propertyOf = (name: string): Property => ({
  key: isIndex(name) ? Number(name) : name,
  isPlain: !(name in Object.prototype) && !(name.length > 2 && isIndex(name)),
});

export function setProperty(object: object, { key, isPlain }: Property, value: unknown): void {
  if (!isPlain) setOwn(object, `${key}`, value);
  // An assignment that sees only indexes is faster than one that sees names too.
  else if (typeof key === 'number') (object as unknown[])[key] = value;
  else (object as Record<string, unknown>)[key] = value;
}

/** Sets an own property, whatever `Object.prototype` has under that name. */
export function setOwn(object: object, name: string, value: unknown): void {
  const properties = object as Record<string, unknown>;
  if (name.length > 2 && name < ':' && isIndex(name) && !Object.hasOwn(object, hugeIndex)) {
    // After a huge index, V8 keeps indexes in a table. Otherwise `{ 999: 0 }` would take 12 kB.
    properties[hugeIndex] = 0;
    delete properties[hugeIndex];
  }
  if (name in Object.prototype) defineOwn(object, name, value);
  else properties[name] = value;
}
