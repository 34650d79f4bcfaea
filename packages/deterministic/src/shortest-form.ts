import { type FloatWidth, floatWidth, type Reader, UnacceptableItemError, type Writer } from '@cborkit/core';
import { Major, nextMajor, seek } from '@cborkit/core/kit';
import { fixedFloatWidth } from './determinism.js';

/** The least argument that needs 1, 2, 4 and 8 bytes. */
const leastArguments = [24, 0x100, 0x1_0000, 0x1_0000_0000];

/** Both rules for heads in the one hook, which spares a call for each head. */
export const headCheck =
  (isShortest?: boolean, isDefinite?: boolean) =>
  (argument: number, reader: Reader): void => {
    if (argument < 0) {
      if (isDefinite) reader.fail(UnacceptableItemError, 'indefinite-length', 'indefinite length is refused');
    } else if (isShortest && argument < leastArguments[reader.info - 24]) {
      reader.fail(UnacceptableItemError, 'long-head', `${argument} is not in its shortest form`);
    }
  };

/** The first two bytes of the quiet NaN of each width, from 16 bits up. Zeros follow. */
const quietNans = [0x7e00, 0x7fc0, 0x7ff8];

/** Requires the form that the codec writes: the shortest, or the one width that `strictFloat` fixes. */
export function checkShortestFloat(value: number, width: FloatWidth, reader: Reader): void {
  const { config, start } = reader;
  const fixed = config.write.float && config.facet(fixedFloatWidth);
  const isNan = Number.isNaN(value);
  const expected = fixed ?? floatWidth(value);
  // A number cannot carry a NaN's sign or payload, so no other NaN could be written back.
  const hasPayload =
    isNan &&
    (reader.view.getUint16(start + 1) !== quietNans[width >> 5] ||
      reader.slice(start + 3, reader.offset, true).some(Boolean));
  if (width !== expected || hasPayload) {
    reader.fail(
      UnacceptableItemError,
      isNan ? 'nan-form' : 'long-float',
      `${value} must be float${expected}`,
    );
  }
}

/** Looks ahead at a bignum's bytes. Content of another kind is for the tag's own reader to refuse. */
export function checkShortestBignum(tag: number | bigint, reader: Reader): void {
  if ((tag !== 2 && tag !== 3) || (nextMajor(reader) !== Major.Bytes && !reader.reference())) return;
  const { offset } = reader;
  const magnitude = reader.bytes(true);
  seek(reader, offset);
  if (magnitude.length <= 8 || magnitude[0] === 0) {
    reader.fail(UnacceptableItemError, 'long-bignum', 'a bignum is not in its shortest form');
  }
}

/** A bignum that no extension has written may be in any form. */
export function verifyBignum(tag: number | bigint, writer: Writer): void {
  if ((tag === 2 || tag === 3) && !writer.config.tags.has(tag)) writer.verify();
}
