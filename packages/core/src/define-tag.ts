import type { Extension, TypeMapping } from './extension.js';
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
  /** In place of `class`: which objects get the tag. */
  test?(value: unknown): value is Value;
  /** The tag's content for a value. */
  encode?(value: Value): unknown;
  /** The value for a tag's content, which comes from the input: check it, and throw if it is wrong. */
  decode?(content: unknown): Value;
}

/** An extension that joins a tag to a class, in one direction or both. */
export function defineTag<Value>(definition: TagDefinition<Value>): Extension {
  checkOptions('defineTag', definition, {
    tag: () => true,
    name: (value) => typeof value === 'string',
    overrides: [true, false],
    class: isFunction,
    test: isFunction,
    encode: isFunction,
    decode: isFunction,
  });
  const { tag, test, encode, decode, overrides, class: type, name = type?.name ?? `tag ${tag}` } = definition;
  if (encode ? !type === !test : !decode) {
    failConfig('invalid-option', `${name}: give decode, or encode with one of class and test`);
  }
  const read = (reader: Reader) => {
    const start = reader.start;
    // A byte string directly under a tag belongs to the tag, not to the codec's policy for bytes.
    const content = reader.peek() >> 5 === 2 ? reader.bytes() : reader.value();
    reader.start = start;
    return decode?.(content);
  };
  const write = (value: Value, writer: Writer) => writer.tagged(tag, encode?.(value), value);
  return {
    name,
    overrides,
    tags: decode ? [{ tag, read }] : [],
    types: encode ? [(type ? { class: type, write } : { test, write }) as TypeMapping] : [],
  };
}
