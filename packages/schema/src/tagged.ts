import {
  type Config,
  checkOptions,
  encode,
  Reader,
  type ReadItem,
  readEmbedded,
  Tagged,
} from '@cborkit/core';
import { blankObject, Major, mark, nextMajor, rewind, seek } from '@cborkit/core/kit';
import { emptyOf } from './empty.js';
import { fromJson } from './facets.js';
import { fits, gradeOf, resembles } from './grade.js';
import { failFound, failItem } from './mismatch.js';
import { expectedValue, type Node } from './node.js';
import { isTransparent } from './other.js';
import { define, failSchema, isCount, nodeOf, refuseOptions, type Schema } from './schema.js';
import { bytesFromText, bytesReader, bytesWriter } from './strings.js';
import { transform } from './wrappers.js';

/**
 * A tag around an item. The value is the content; or if `boxed` a `Tagged`, which a union can tell apart.
 *
 * @param tag The tag's number.
 * @param content The schema of its content.
 * @example
 * const Seconds = s.tagged(1, s.int());
 */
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
  const { boxed } = checkOptions('tagged', options, { boxed: [true, false] });
  if (typeof number === 'bigint' ? number >> 64n !== 0n : !isCount(number)) {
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
        if (nextMajor(reader) !== Major.Tag) {
          const json = fromJson(reader.config);
          return json ? json.content(reader, tag, readContent) : failItem(reader, expected);
        }
        const start = reader.offset;
        const found = reader.tag();
        if (found === tag) return reader.content(tag, readContent);
        seek(reader, start);
        const follow = reader.reference();
        if (follow) return follow(read);
        reader.tag();
        if (!isTransparent(reader.config, found)) failFound(reader, expected, `tag ${found}`);
        return reader.content(found, read);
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

/**
 * A byte string that holds one encoded item. For tag 24, put it in `tagged`.
 *
 * @param content The schema of the item inside.
 * @example
 * const Wrapped = s.tagged(24, s.embedded(s.text()));
 */
export function embedded<Output, Input>(content: Schema<Output, Input>): Schema<Output, Input> {
  refuseOptions(arguments[1]);
  const inner = nodeOf(content, 'embedded');
  const expected = 'embedded CBOR';
  return define({
    ...enclosing(inner, expected),
    kinds: ['bytes'],
    reader(binder, place) {
      const readContent = binder.read(inner);
      const readBytes = bytesReader(binder.config, place);
      return function read(reader): unknown {
        const follow = reader.reference();
        if (follow) return follow(read);
        const major = nextMajor(reader);
        const convert = major === Major.Bytes ? readBytes : major === Major.Text && bytesFromText(reader);
        if (convert) return readFromBytes(reader, binder.config, convert(reader), readContent);
        if (major === Major.Bytes) return readEmbedded(reader, readContent);
        if (major !== Major.Tag) failItem(reader, expected);
        const tag = reader.tag();
        return isTransparent(reader.config, tag)
          ? reader.content(tag, read)
          : failFound(reader, expected, `tag ${tag}`);
      };
    },
    writer(binder, place) {
      const write = binder.write(inner);
      const writeBytes = bytesWriter(binder.config, place);
      const isPlain = place === 'content' || !binder.config.write.bytes;
      return (value, writer) => {
        const { offset: start, context, sequence } = writer;
        if (isPlain) writer.byte(0);
        writer.enter();
        writer.context = blankObject();
        writer.sequence = blankObject();
        write(value, writer);
        writer.context = context;
        writer.sequence = sequence;
        writer.leave();
        if (isPlain) return writer.patchHead(start, 1, Major.Bytes, writer.offset - start - 1);
        const bytes = writer.output.slice(start, writer.offset);
        writer.offset = start;
        writeBytes(bytes, writer);
      };
    },
  });
}

/** The parts of a node that adds to the bytes of its content, and nothing to the value. */
export const enclosing = (inner: Node, expected: string): Omit<Node, 'reader' | 'writer'> => ({
  expected,
  empty: emptyOf(inner),
  resembles: (value) => resembles(inner, value),
  // The content says what is wrong with a value, in its own words.
  accepts: () => true,
  fits: (value) => fits(inner, value),
  grade: (value, grades) => gradeOf(inner, value, grades),
  validate: (value, validator) => validator.same(inner, value),
});

/** Reads embedded CBOR whose bytes are not in the input, under the outer reader's limits. */
function readFromBytes(outer: Reader, config: Config, bytes: Uint8Array, read: ReadItem): unknown {
  const reader = new Reader(config, encode(bytes));
  // The bytes are copied at every level, so they are charged as items.
  rewind(reader, { ...mark(outer), offset: 0, start: 0, items: outer.items + bytes.length });
  const value = readEmbedded(reader, read);
  rewind(outer, { ...mark(outer), items: reader.items, memory: reader.memory });
  return value;
}
