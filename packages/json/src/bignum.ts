import { type Extension, LimitError, type Reader, UnacceptableItemError, type Writer } from '@cborkit/core';
import { bignumFromBytes, bignumToBytes } from '@cborkit/core/kit';

export function failDigits(cursor: Reader | Writer, maxDigits: number): never {
  cursor.fail(LimitError, 'max-digits', `an integer is over maxDigits (${maxDigits})`);
}

/** Fails if the codec refuses a tag for having no extension. */
export function checkKnown(cursor: Reader | Writer, tag: number | bigint): void {
  if (cursor.config.unknownTags === 'refuse' && !cursor.config.tags.has(tag)) {
    cursor.fail(UnacceptableItemError, 'refused-tag', `tag ${tag} is refused`);
  }
}

/** Writes an integer of any size in its shortest form. */
export function writeBigInt(value: bigint, writer: Writer): void {
  if ((value < 0 ? ~value : value) < 2n ** 64n) return writer.integer(value);
  const tag = value < 0 ? 3 : 2;
  checkKnown(writer, tag);
  writer.tagged(tag, bignumToBytes(value));
}

function readBignum(reader: Reader, tag: number | bigint): bigint {
  const bytes = reader.bytes(true);
  // On its way, the integer is a string of two digits a byte, and then a copy of that.
  reader.charge(bytes.length * 5);
  return bignumFromBytes(bytes, tag === 3);
}

export const plainBignums = (): Extension => ({
  name: 'bignums',
  tags: [2, 3].map((tag) => ({ tag, read: readBignum })),
  types: [{ class: BigInt, write: writeBigInt }],
});
