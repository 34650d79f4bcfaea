import type { Extension, TypeMapping } from './extension.js';
import { Major } from './major.js';
import { checkOptions, failConfig, isFunction } from './options.js';
import type { Reader } from './read/reader.js';
import type { Writer } from './write/writer.js';

export interface TagDefinition<Value> {
  tag: number | bigint;
  /** Defaults to the class's name. */
  name?: string;
  overrides?: boolean;
  /** The class whose instances get the tag. */
  class?: { readonly prototype: Value; readonly name: string };
  /** In place of `class`: which values get the tag. It sees primitives too, so a class is faster. */
  test?(value: unknown): value is Value;
  /** The tag's content for a value. */
  encode?(value: Value): unknown;
  /** The value for a tag's content, which comes from the input: check it, and throw if it is wrong. */
  decode?(content: unknown): Value;
}

type Test = (value: unknown) => boolean;

/** A test that was written for objects may throw on a kind of primitive. That kind then never passes. */
function forAnyValue(test: Test): Test {
  const unfit = new Set<string>();
  return (value) => {
    if (Object(value) === value) return test(value);
    try {
      return !unfit.has(typeof value) && test(value);
    } catch (error) {
      if (!(error instanceof TypeError)) throw error;
      return !unfit.add(typeof value);
    }
  };
}

/**
 * Makes an extension that joins a tag to a class, in one direction or both.
 *
 * @param definition The tag, the class, and how an instance and the tag's content become each other.
 * @example
 * const urls = defineTag({ tag: 32, class: URL, encode: (url) => url.href, decode: (text) => new URL(`${text}`) });
 */
export function defineTag<Value>(definition: TagDefinition<Value>): Extension {
  const given = checkOptions('defineTag', definition, {
    tag: () => true,
    name: (value) => typeof value === 'string',
    overrides: [true, false],
    class: isFunction,
    test: isFunction,
    encode: isFunction,
    decode: isFunction,
  });
  const { tag, test, encode, decode, overrides, class: type, name = type?.name ?? `tag ${tag}` } = given;
  if (encode ? !type === !test : !decode || test) {
    failConfig('invalid-option', `${name}: give decode, or encode with one of class and test`);
  }
  const read = (reader: Reader) => {
    const start = reader.start;
    // A byte string directly under a tag belongs to the tag, not to the codec's policy for bytes.
    const content = reader.peek() >> 5 === Major.Bytes ? reader.bytes() : reader.value();
    reader.start = start;
    return decode?.(content);
  };
  const write = (value: Value, writer: Writer) => writer.tagged(tag, encode?.(value), value);
  return {
    name,
    overrides,
    settings: given,
    tags: decode ? [{ tag, read }] : [],
    types: encode
      ? [
          (type
            ? { class: type, write }
            : { test: forAnyValue(test as Test), sees: 'all', write }) as TypeMapping,
        ]
      : [],
  };
}
