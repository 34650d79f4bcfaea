import { type Extension, Float, type Reader, type Writer } from '@cborkit/core';
import { wrapWrite } from '@cborkit/core/kit';

const isNegativeZero = (value: number) => Object.is(value, -0);

function readFloat(reader: Reader): number | Float {
  const value = reader.float();
  return Number.isSafeInteger(value) ? new Float(value) : value;
}

/** Where JavaScript's one type of number meets DAG-CBOR's integers and floats. */
export function numbers(strict: boolean, wholeFloats: 'boxed' | 'number'): Extension {
  // Without `strict`, a block may have held -0.0. It is written back in the form that every reader takes.
  const writeFloat = ({ value }: Float, writer: Writer) =>
    isNegativeZero(value) ? writer.plainFloat(strict ? value : 0, 64) : writer.float(value);
  return {
    name: 'dagCbor numbers',
    settings: { strict, wholeFloats },
    read: { float: wholeFloats === 'boxed' ? readFloat : undefined },
    types: [{ class: Float, write: writeFloat }],
    // The number -0 is a whole number, and other implementations write it as the integer 0.
    provides: [
      wrapWrite({
        float: (next) => (value, writer) => (isNegativeZero(value) ? writer.integer(0) : next(value, writer)),
      }),
    ],
  };
}
