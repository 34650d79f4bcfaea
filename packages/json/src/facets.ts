import type { Config, Facet, Reader, ReadItem } from '@cborkit/core';
import { sharedFacet } from '@cborkit/core/kit';

/** Restores what JSON cannot hold. A typed reader calls these where it meets something else. */
export interface FromJson {
  /** Reads text as the bytes that it spells. */
  bytes(reader: Reader): Uint8Array;
  /** Reads text as the integer that it spells. */
  integer(reader: Reader): number | bigint;
  /** Reads the next item with `read`, as the content of a tag that JSON has dropped. */
  content(reader: Reader, tag: number | bigint, read: ReadItem): unknown;
}

/** What a tag's extension can ask the bridge to print. */
export interface JsonPrinter {
  /** Prints the next item. */
  item(): void;
  /** Prints an object that has these names, and the next items as their values. */
  object(names: readonly string[]): void;
}

/**
 * Is asked with the reader at a tag. It returns `false` and leaves the reader there, or it consumes the
 * whole item and calls one method of `json` once.
 */
export type JsonForm = (reader: Reader, json: JsonPrinter) => boolean;

const last = <Input>(all: readonly Input[]) => all.at(-1);

/** Set in `reader.config` while `decodeJson` or `fromJsonValue` feeds a codec or a schema. */
export const fromJson: Facet<FromJson, FromJson | undefined> = /* @__PURE__ */ sharedFacet(
  'cborkit.fromJson',
  last,
);

/** Set in `writer.config` while `encodeJson` or `toJsonValue` runs a codec or a schema. */
export const toJson: Facet<{ strict: boolean }, { strict: boolean } | undefined> =
  /* @__PURE__ */ sharedFacet('cborkit.toJson', last);

/** The JSON of tags that do not stand for their content, as their extensions provide it. */
export const jsonForms: Facet<JsonForm, readonly JsonForm[]> = /* @__PURE__ */ sharedFacet(
  'cborkit.jsonForms',
  (all) => all,
);

/** A configuration like `config`, in which one facet has the given output. */
export const providing = <Output>(config: Config, given: Facet<never, Output>, output: Output): Config => ({
  ...config,
  facet: (asked) => (asked.key === given.key ? (output as never) : config.facet(asked)),
});
