// What schemas learn from other packages. A facet is known by its key, so none of them is a dependency.
import type { Config, FloatWidth, Reader, ReadHooks, ReadItem, WriteHooks } from '@cborkit/core';

/** Where an extension provides to a facet, its owner has combined it already. `unset` is for other codecs. */
const facet = <Output>(name: string, unset?: (config: Config) => Output) => {
  const known = {
    key: Symbol.for(`cborkit.${name}`),
    combine: (_: unknown, config: Config) => unset?.(config),
  };
  return (config: Config) => config.facet(known as never) as Output;
};

type Conversions = Pick<ReadHooks, 'bytesAsText' | 'textAsBytes'> & Pick<WriteHooks, 'fixedBytes'>;

/** From `@cborkit/text-tags`: how strings and bytes stand for each other. */
export const conversions = /* @__PURE__ */ facet<Conversions>('conversions', ({ read, write }) => ({
  bytesAsText: read.bytesAsText,
  textAsBytes: read.textAsBytes,
  fixedBytes: write.fixedBytes,
}));

interface Spelling {
  readonly stringsAsBytes: boolean;
  readonly encodeBytesAs: 'base64url' | 'base64' | 'base16' | undefined;
}

/** From `@cborkit/text-tags`: its settings. */
export const spelling = /* @__PURE__ */ facet<Spelling | undefined>('spelling');

/** From `@cborkit/strict-float`: the checks to run before a number is rounded. */
export const rounding = /* @__PURE__ */ facet('rounding', ({ read, write }) => ({
  read: read.checkRounding,
  write: write.checkRounding,
}));

/** From `@cborkit/strict-float`: the one width of all floats. */
export const fixedFloatWidth = /* @__PURE__ */ facet<FloatWidth | undefined>('fixedFloatWidth');

/** From `@cborkit/deterministic`: the rules that the codec enforces. */
export const determinism = /* @__PURE__ */ facet<{ readonly checks: readonly string[] } | undefined>(
  'determinism',
);

/** JSON has no bytes, tags or integer keys. These conversions serve where an item would otherwise not fit. */
interface FromJson {
  bytes(reader: Reader): Uint8Array;
  integer(reader: Reader): number | bigint;
  content(reader: Reader, tag: number | bigint, read: ReadItem): unknown;
}

/** From `@cborkit/json`, in the configuration of a reader that it feeds. */
export const fromJson = /* @__PURE__ */ facet<FromJson | undefined>('fromJson');

/** From `@cborkit/json`, in the configuration of a writer whose output it will print. */
export const toJson = /* @__PURE__ */ facet<object | undefined>('toJson');

export const spellsInteger = (value: unknown): boolean =>
  typeof value === 'string' && /^(0|-?[1-9]\d{0,14})$/.test(value);

/** The integer that text from JSON spells; any other value as it is. */
export const asJsonInteger = (reader: Reader, value: unknown): unknown =>
  spellsInteger(value) && fromJson(reader.config) ? Number(value) : value;
