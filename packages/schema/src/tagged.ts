import { encode, Reader, type ReadItem, readEmbedded, Tagged } from '@cborkit/core';
import { fromJson } from './from-json.js';
import { gradeOf } from './grade.js';
import { failFound, failItem, isTransparent } from './mismatch.js';
import { expectedValue, fits, type Node } from './node.js';
import { define, failSchema, isCount, nodeOf, optionsOf, type Schema } from './schema.js';
import { bytesFromText, bytesReader, bytesWriter } from './strings.js';
import { transform } from './wrappers.js';

/** A tag around an item. The value is the content; or if `boxed` a `Tagged`, which a union can tell apart. */
export function tagged<Output, Input>(
  tag: number | bigint,
  content: Schema<Output, Input>,
  options?: { boxed?: false },
): Schema<Output, Input>;
export function tagged<Output, Input>(
  tag: number | bigint,
  content: Schema<Output, Input>,
  options: { boxed: true },
): Schema<Tagged<Output>, Tagged<Input>>;
export function tagged(number: number | bigint, content: Schema, options: { boxed?: boolean } = {}): Schema {
  const { boxed } = optionsOf('tagged', options, { boxed: [true, false] });
  if (typeof number === 'bigint' ? BigInt.asUintN(64, number) !== number : !isCount(number)) {
    failSchema('tagged: expected a tag number');
  }
  const tag = number <= Number.MAX_SAFE_INTEGER ? Number(number) : number;
  const inner = nodeOf(content, 'tagged');
  const expected = `tag ${tag}`;
  const schema = define({
    ...enclosing(inner, expected),
    get expectedValue() {
      return expectedValue(inner);
    },
    kinds: ['tag'],
    structure: { is: 'tagged', tag, inner },
    reader(binder) {
      const readContent = binder.read(inner, 'content');
      return function read(reader): unknown {
        if (reader.peek() >> 5 !== 6) {
          const json = fromJson(reader);
          return json ? json.content(reader, tag, readContent) : failItem(reader, expected);
        }
        const found = reader.tag();
        if (found !== tag && !isTransparent(reader, found)) failFound(reader, expected, `tag ${found}`);
        return reader.content(found, found === tag ? readContent : read);
      };
    },
    writer(binder) {
      const write = binder.write(inner, 'content');
      return (value, writer) => {
        writer.tag(tag);
        writer.enter();
        write(value, writer);
        writer.leave();
      };
    },
  });
  if (!boxed) return schema;
  return transform(schema, {
    expected: `a Tagged with ${expected}`,
    test: (value) => value instanceof Tagged && `${value.tag}` === `${tag}`,
    decode: (value) => new Tagged(tag, value),
    encode: (box) => box.value,
  });
}

/** A byte string that holds one encoded item. For tag 24, put it in `tagged`. */
export function embedded<Output, Input>(content: Schema<Output, Input>): Schema<Output, Input> {
  const inner = nodeOf(content, 'embedded');
  const expected = 'embedded CBOR';
  return define({
    ...enclosing(inner, expected),
    kinds: ['bytes'],
    reader(binder, place) {
      const readContent = binder.read(inner);
      const readBytes = bytesReader(binder.config, place);
      return function read(reader): unknown {
        const major = reader.peek() >> 5;
        const convert = major === 2 ? readBytes : major === 3 && bytesFromText(reader);
        if (convert) return readFromBytes(reader, convert(reader), readContent);
        if (major === 2) return readEmbedded(reader, readContent);
        if (major !== 6) failItem(reader, expected);
        const tag = reader.tag();
        return isTransparent(reader, tag)
          ? reader.content(tag, read)
          : failFound(reader, expected, `tag ${tag}`);
      };
    },
    writer(binder, place) {
      const write = binder.write(inner);
      const writeBytes = bytesWriter(binder.config, place);
      const isPlain = place === 'content' || !binder.config.write.bytes;
      return (value, writer) => {
        const { offset: start, context } = writer;
        if (isPlain) writer.byte(0);
        writer.enter();
        writer.context = {};
        write(value, writer);
        writer.context = context;
        writer.leave();
        if (isPlain) return writer.patchHead(start, 1, 2, writer.offset - start - 1);
        const bytes = writer.output.slice(start, writer.offset);
        writer.offset = start;
        writeBytes(bytes, writer);
      };
    },
  });
}

/** The parts of a node that adds to the bytes of its content, and nothing to the value. */
const enclosing = (inner: Node, expected: string): Omit<Node, 'reader' | 'writer'> => ({
  expected,
  empty: inner.empty,
  resembles: inner.resembles,
  // The content says what is wrong with a value, in its own words.
  accepts: () => true,
  fits: (value) => fits(inner, value),
  grade: (value, grades) => gradeOf(inner, value, grades),
  validate: (value, validator) => validator.same(inner, value),
});

/** Reads embedded CBOR whose bytes are not in the input, under the outer reader's limits. */
function readFromBytes(outer: Reader, bytes: Uint8Array, read: ReadItem): unknown {
  const reader = new Reader(outer.config, encode(bytes));
  reader.depth = outer.depth;
  // The bytes are copied at every level, so they are charged as items.
  reader.items = outer.items + bytes.length;
  const value = readEmbedded(reader, read);
  outer.items = reader.items;
  return value;
}
