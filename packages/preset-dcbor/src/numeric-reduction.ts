import { type Extension, type Reader, UnacceptableItemError, type Writer } from '@cborkit/core';
import { sharedFacet } from '@cborkit/core/kit';

const leastInteger = -9_223_372_036_854_775_808n;

const isReducible = (value: number) => Number.isInteger(value) && value >= leastInteger && value < 2 ** 64;

function checkFloat(value: number, cursor: Reader | Writer): void {
  if (isReducible(value))
    cursor.fail(UnacceptableItemError, 'unreduced-float', `${value} must be an integer`);
}

function checkBigInt(value: bigint, cursor: Reader | Writer): void {
  if (value < leastInteger) cursor.fail(UnacceptableItemError, 'integer-range', `${value} is below -2^63`);
}

/** Tells a typed reader, which finds it by its key, that an integer may stand for a float. */
const reducesFloats = /* @__PURE__ */ sharedFacet('cborkit.reducesFloats', (all: readonly boolean[]) =>
  all.at(-1),
);

/** A float whose value is an integer from -2^63 to 2^64 - 1 is that integer, and no integer is lower. */
export const numericReduction = (): Extension => ({
  name: 'dcbor numbers',
  settings: {},
  provides: [reducesFloats.of(true)],
  read: { checkBigInt, checkFloat: (value, _width, reader) => checkFloat(value, reader) },
  write: {
    checkBigInt,
    checkFloat,
    float: (value, writer) => (isReducible(value) ? writer.integer(BigInt(value)) : writer.plainFloat(value)),
  },
});
