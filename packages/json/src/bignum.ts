import { LimitError, type Reader, UnacceptableItemError, type Writer } from '@cborkit/core';
import { bignumToBytes } from '@cborkit/core/kit';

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
