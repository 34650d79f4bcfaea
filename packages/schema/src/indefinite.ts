// Schemas that give another schema's item an indefinite length. They rewrite the head that it has written.
import { checkOptions, EncodeError, type Writer } from '@cborkit/core';
import { headSize, Initial, Major } from '@cborkit/core/kit';
import { emptyOf } from './empty.js';
import { determinism } from './facets.js';
import type { Kind, Node } from './node.js';
import { define, failSchema, isCount, nodeOf, type Schema } from './schema.js';
import { kindOf } from './union/overlap.js';
import { wiresOf } from './union/wires.js';
import { forwarding } from './wrappers.js';

const indefiniteLength = 31;

/** Rewrites an item. Its head, which comes after any tags, is at `start`, and its content from `contentStart` on. */
type Rewrite = (writer: Writer, start: number, contentStart: number, major: Major) => void;

function rewriting(owner: string, schema: Schema, kinds: readonly Kind[], rewrite: Rewrite): Node {
  const inner = nodeOf(schema, owner);
  const mayWrite = (node: Node, outer: readonly Node[] = []): boolean =>
    !outer.includes(node) &&
    wiresOf(node).some(({ structure, kinds: own }) =>
      structure?.is === 'tagged'
        ? mayWrite(structure.inner, [...outer, node])
        : own?.some((kind) => kind === 'any' || kinds.includes(kind)) ||
          (structure?.is === 'anyInt' && kinds.includes('bytes')),
    );
  return forwarding(() => inner, {
    empty: emptyOf(inner),
    writer(binder, place) {
      if (!mayWrite(inner)) failSchema(`${owner}: the schema never writes ${kinds.join(' or ')}`);
      if (determinism(binder.config))
        failSchema(`${owner}: a deterministic codec writes no indefinite length`, 'conflict');
      const write = binder.write(inner, place);
      return (value, writer) => {
        let start = writer.offset;
        write(value, writer);
        const { output } = writer;
        while (output[start] >> 5 === Major.Tag) start += headSize(output[start]);
        const initial = output[start];
        if (kinds.includes(kindOf(initial)) && (initial & 31) !== indefiniteLength) {
          rewrite(writer, start, start + headSize(initial), initial >> 5);
        }
      };
    },
  });
}

export interface IndefiniteOptions {
  /** Whether an empty array or map is indefinite too (the default), or definite, as Plutus data has it. */
  empty?: 'indefinite' | 'definite';
}

/**
 * Writes a schema's array or map, which may be under tags, with an indefinite length. It reads both forms.
 *
 * @param schema A schema for arrays or maps.
 * @param options What to do with an empty one.
 * @example
 * s.bind(s.indefinite(s.array(s.int()))).encode([1]); // 9f 01 ff
 */
export function indefinite<Output, Input>(
  schema: Schema<Output, Input>,
  options: IndefiniteOptions = {},
): Schema<Output, Input> {
  const { empty } = checkOptions('indefinite', options, { empty: ['indefinite', 'definite'] });
  return define(
    rewriting('indefinite', schema, ['array', 'map'], (writer, start, contentStart, major) => {
      if (empty === 'definite' && contentStart === writer.offset) return;
      writer.patchHead(start, contentStart - start, major, 0);
      writer.output[start] |= indefiniteLength;
      writer.byte(Initial.Break);
    }),
  );
}

const continuesCharacter = (byte: number) => byte >> 6 === 2;

/**
 * Writes a schema's string in chunks when it is longer than `size` bytes. The string may be under tags,
 * as that of a bignum is. It reads both forms.
 *
 * @param schema A schema for bytes, text, embedded CBOR or `anyInt()`.
 * @param size The most bytes in one chunk. A chunk of text ends between characters.
 * @example
 * s.bind(s.chunked(s.bytes(), 2)).encode(Uint8Array.of(1, 2, 3)); // 5f 42 01 02 41 03 ff
 */
export function chunked<Output, Input>(schema: Schema<Output, Input>, size = 64): Schema<Output, Input> {
  if (!isCount(size) || !size) failSchema('chunked: the size must be a whole number above 0');
  const node = rewriting('chunked', schema, ['bytes', 'text'], (writer, start, contentStart, major) => {
    if (writer.offset - contentStart <= size) return;
    const content = writer.output.slice(contentStart, writer.offset);
    writer.offset = start;
    writer.byte((major << 5) | indefiniteLength);
    for (let at = 0, end = 0; at < content.length; at = end) {
      end = Math.min(at + size, content.length);
      while (major === Major.Text && end < content.length && continuesCharacter(content[end])) end--;
      if (end === at)
        writer.fail(EncodeError, 'out-of-range', `a character is longer than a chunk of ${size}`);
      writer.head(major, end - at);
      writer.raw(content.subarray(at, end));
    }
    writer.byte(Initial.Break);
  });
  return define(node, arguments[2]);
}
