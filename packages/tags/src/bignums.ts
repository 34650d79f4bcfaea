import { checkOptions, type Extension, LimitError, type Reader, type Writer } from '@cborkit/core';
import { failContent } from './content.js';
import { fromHex, toHex } from './hex.js';

export interface BignumOptions {
  /** Bytes in one decoded bignum. Default: 1,048,576. */
  maxSize?: number;
}

const defaultMaxSize = 1_048_576;

/** Tags 2 and 3: integers beyond 64 bits. */
export function bignums(options: BignumOptions = {}): Extension {
  checkOptions('bignums', options, { maxSize: (value) => typeof value === 'number' && value >= 0 });
  const { maxSize } = options;
  const read = (reader: Reader, tag: number | bigint) => readBignum(reader, tag, maxSize);
  return {
    name: 'bignums',
    tags: [
      { tag: 2, read },
      { tag: 3, read },
    ],
    types: [{ class: BigInt, write: writeInteger }],
  };
}

/** Reads the content of tag 2 or 3. As for any integer, the value decides between number and bigint. */
export function readBignum(reader: Reader, tag: number | bigint, maxSize = defaultMaxSize): number | bigint {
  const bytes = reader.bytes(true);
  if (bytes.length > maxSize) reader.fail(LimitError, 'max-bignum-size', `a bignum is over ${maxSize} bytes`);
  // Parsing hex is linear, where shifting in byte after byte would be quadratic.
  const magnitude = BigInt(`0x0${toHex(bytes)}`);
  const value = tag === 2 ? magnitude : ~magnitude;
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

/** Reads an integer or a bignum that is part of another tag's content. */
export function readAnyInteger(reader: Reader, outerTag: number): number | bigint {
  if (reader.peek() >> 5 !== 6) return reader.integer();
  const tag = reader.tag();
  if (tag !== 2 && tag !== 3) failContent(reader, outerTag, 'expected an integer or a bignum');
  // The codec's own reader comes first, for its limit on size.
  const value = reader.content(tag, reader.config.tags.get(tag)?.read ?? readBignum);
  if (typeof value === 'number' || typeof value === 'bigint') return value;
  failContent(reader, outerTag, `this codec does not read tag ${tag} as an integer`);
}

/** Writes any integer in its preferred form: a bignum only beyond 64 bits, with no leading zero. */
export function writeInteger(value: bigint, writer: Writer): void {
  const magnitude = value < 0 ? ~value : BigInt(value);
  if (BigInt.asUintN(64, magnitude) === magnitude) writer.integer(BigInt(value));
  else writer.tagged(value < 0 ? 3 : 2, fromHex(magnitude.toString(16)));
}
