import { type Extension, LimitError, type Reader, UnacceptableItemError, type Writer } from '@cborkit/core';
import { bytesToText, textToBytes } from '@cborkit/text-tags';

export function failDigits(cursor: Reader | Writer, maxDigits: number): never {
  cursor.fail(LimitError, 'max-digits', `an integer is over maxDigits (${maxDigits})`);
}

/** The integer that tag 2 or 3 makes of `bytes`. Hexadecimal converts in linear time. */
export function bignumValue(tag: number | bigint, bytes: Uint8Array): bigint {
  const size = BigInt(`0x0${bytesToText(bytes, 'base16')}`);
  return tag === 3 ? ~size : size;
}

/** Writes an integer of any size in its shortest form. */
export function writeBigInt(value: bigint, writer: Writer): void {
  const size = value < 0 ? ~value : value;
  if (size < 2n ** 64n) return writer.integer(value);
  const tag = value < 0 ? 3 : 2;
  if (writer.config.unknownTags === 'refuse' && !writer.config.tags.has(tag)) {
    writer.fail(UnacceptableItemError, 'refused-tag', `tag ${tag} is refused`);
  }
  const hex = size.toString(16);
  writer.tagged(tag, textToBytes(hex.length % 2 ? `0${hex}` : hex, 'base16'));
}

export const readBignum = (reader: Reader, tag: number | bigint) => bignumValue(tag, reader.bytes(true));

export const plainBignums = (): Extension => ({
  name: 'bignums',
  tags: [2, 3].map((tag) => ({ tag, read: readBignum })),
  types: [{ class: BigInt, write: writeBigInt }],
});
