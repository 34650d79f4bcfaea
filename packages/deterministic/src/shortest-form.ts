import { type FloatWidth, floatWidth, type Reader, UnacceptableItemError } from '@cborkit/core';

/** The least argument that needs 1, 2, 4 and 8 bytes. */
const leastArguments = [24, 0x100, 0x1_0000, 0x1_0000_0000];

export function checkShortestHead(argument: number, reader: Reader): void {
  if (argument >= 0 && argument < leastArguments[reader.info - 24]) {
    reader.fail(UnacceptableItemError, 'long-head', `${argument} is not in its shortest form`);
  }
}

export function checkDefiniteLength(argument: number, reader: Reader): void {
  if (argument < 0) reader.fail(UnacceptableItemError, 'indefinite-length', 'indefinite lengths are refused');
}

/** Both checks in the one hook, which spares a call for each head. */
export function checkShortestDefiniteHead(argument: number, reader: Reader): void {
  checkDefiniteLength(argument, reader);
  checkShortestHead(argument, reader);
}

export function checkShortestFloat(value: number, width: FloatWidth, reader: Reader): void {
  if (Number.isNaN(value)) {
    // A number cannot carry a NaN's sign or payload, so no other NaN could be written back.
    const { input, start } = reader;
    if (width === 16 && input[start + 1] === 0x7e && input[start + 2] === 0) return;
    reader.fail(UnacceptableItemError, 'nan-form', 'NaN must be written as f97e00');
  }
  if (width > 16 && floatWidth(value) < width) {
    reader.fail(UnacceptableItemError, 'long-float', `${value} fits a float${floatWidth(value)}`);
  }
}

/** Looks ahead at a bignum's bytes. Content of another kind is for the tag's own reader to refuse. */
export function checkShortestBignum(tag: number | bigint, reader: Reader): void {
  if ((tag !== 2 && tag !== 3) || reader.peek() >> 5 !== 2) return;
  const { offset, start } = reader;
  const magnitude = reader.bytes(true);
  reader.offset = offset;
  reader.start = start;
  if (magnitude.length <= 8 || magnitude[0] === 0) {
    reader.fail(UnacceptableItemError, 'long-bignum', 'a bignum fits an integer or has leading zeros');
  }
}
