import { checkOptions, type Extension, LimitError, type Reader, type Writer } from '@cborkit/core';
import { bignumFromBytes, bignumToBytes, Major, narrow, nextMajor } from '@cborkit/core/kit';
import { failContent } from './content.js';

export interface BignumOptions {
  /** Bytes in one decoded bignum. Default: 1,048,576. */
  maxSize?: number;
}

const defaultMaxSize = 1_048_576;

/**
 * Tags 2 and 3: integers beyond 64 bits.
 * @param options The limit on their size.
 * @example
 * const codec = createCodec({ extensions: [bignums()] });
 * codec.decode(codec.encode(2n ** 70n)); // 2n ** 70n
 */
export function bignums(options: BignumOptions = {}): Extension {
  const { maxSize = defaultMaxSize } = checkOptions('bignums', options, {
    maxSize: (value) => typeof value === 'number' && value >= 0,
  });
  const read = (reader: Reader, tag: number | bigint) => readBignum(reader, tag, maxSize);
  return {
    name: 'bignums',
    settings: { maxSize },
    tags: [
      { tag: 2, read },
      { tag: 3, read },
    ],
    types: [{ class: BigInt, write: writeAnyInteger }],
  };
}

/** Whether major type 0 or 1 can hold an integer. */
export const fitsHead = (value: bigint) => BigInt.asIntN(65, value) === value;

/** Reads the content of tag 2 or 3. As for any integer, the value decides between number and bigint. */
function readBignum(reader: Reader, tag: number | bigint, maxSize = defaultMaxSize): number | bigint {
  const bytes = reader.bytes(true);
  if (bytes.length > maxSize) reader.fail(LimitError, 'max-bignum-size', `over maxSize (${maxSize})`);
  reader.charge(bytes.length);
  const value = narrow(bignumFromBytes(bytes, tag === 3));
  // It would be written back as a plain integer, so the codec's rules for those apply.
  if (typeof value === 'bigint' && fitsHead(value)) reader.config.read.checkBigInt?.(value, reader);
  return value;
}

/** Reads an integer or a bignum that is part of another tag's content. */
export function readAnyInteger(reader: Reader, outerTag: number): number | bigint {
  if (nextMajor(reader) !== Major.Tag) return reader.integer();
  const tag = reader.tag();
  // The codec's own reader comes first, for its limit on size.
  const value =
    (tag === 2 || tag === 3) && reader.content(tag, reader.config.tags.get(tag)?.read ?? readBignum);
  if (typeof value === 'number' || typeof value === 'bigint') return value;
  failContent(reader, outerTag, 'expected an integer');
}

/** Writes any integer in its preferred form: a bignum only beyond 64 bits, with no leading zero. */
export function writeAnyInteger(given: bigint, writer: Writer): void {
  // The mapping is also given boxed bigints.
  const value = BigInt(given);
  if (fitsHead(value)) writer.integer(value);
  else writer.tagged(value < 0 ? 3 : 2, bignumToBytes(value));
}
