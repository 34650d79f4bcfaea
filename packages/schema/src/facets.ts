// Facets of packages that this one does not depend on. A facet is known by its key, and its owner combines it.
import { defineFacet, type Facet, type Reader, type ReadItem } from '@cborkit/core';

const foreignFacet = <Output>(name: string): Facet<Output, Output | undefined> =>
  defineFacet({ name, key: Symbol.for(`cborkit.${name}`), combine: (all) => all.at(-1) });

/** JSON has no bytes, tags or integer keys. These conversions serve where an item would otherwise not fit. */
interface FromJson {
  bytes(reader: Reader): Uint8Array;
  integer(reader: Reader): number | bigint;
  content(reader: Reader, tag: number | bigint, read: ReadItem): unknown;
}

const fromJsonFacet = /* @__PURE__ */ foreignFacet<FromJson>('fromJson');

/** Set while `@cborkit/json` feeds this reader. */
export const fromJson = (reader: Reader) => reader.config.facet(fromJsonFacet);

/** Set in the configuration of a writer whose output `@cborkit/json` will print. */
export const toJson = /* @__PURE__ */ foreignFacet<{ readonly strict: boolean }>('toJson');

/** Set in a codec that `@cborkit/deterministic` is part of. */
export const determinism = /* @__PURE__ */ foreignFacet<{ readonly checks: readonly string[] }>(
  'determinism',
);

export const spellsInteger = (value: unknown): boolean =>
  typeof value === 'string' && /^(0|-?[1-9]\d{0,14})$/.test(value);

/** The integer that text from JSON spells; any other value as it is. */
export const asJsonInteger = (reader: Reader, value: unknown): unknown =>
  spellsInteger(value) && fromJson(reader) ? Number(value) : value;
