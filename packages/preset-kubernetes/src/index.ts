import { checkOptions, type Extension, type Reader, UnacceptableItemError, type Writer } from '@cborkit/core';
import { Major, preset } from '@cborkit/core/kit';
import { deterministic } from '@cborkit/deterministic';
import { simpleValues } from '@cborkit/simple-values';
import { strictFloat } from '@cborkit/strict-float';
import { restrictTags, selfDescribed } from '@cborkit/tags';
import { textTags } from '@cborkit/text-tags';
import { timesAsText } from './times.js';

export interface KubernetesOptions {
  /** Writes every `Date` as a `Time`, in whole seconds, or as a `MicroTime`, with exactly six digits. */
  precision?: 'seconds' | 'microseconds';
}

/**
 * CBOR as the Kubernetes API server writes and reads it: the data model of JSON, in fewer bytes.
 * @example
 * const codec = createCodec({ extensions: [kubernetes()] });
 * codec.decode(codec.encode({ data: Uint8Array.of(1, 2, 3) })); // { data: 'AQID' }
 */
export function kubernetes(): Extension[];
/**
 * CBOR as the Kubernetes API server writes and reads it: the data model of JSON, in fewer bytes.
 * @param options How precisely a `Date` is written.
 * @example
 * const codec = createCodec({ extensions: [kubernetes({ precision: 'microseconds' })] });
 * codec.decode(codec.encode(new Date(120))); // '1970-01-01T00:00:00.120000Z'
 */
export function kubernetes(options: KubernetesOptions): Extension[];
export function kubernetes(options: KubernetesOptions = {}): Extension[] {
  const { precision } = checkOptions('kubernetes', options, { precision: ['seconds', 'microseconds'] });
  return preset('kubernetes', [
    selfDescribed({ prefix: true }),
    deterministic({ check: false }),
    textTags({
      encodeBytesAs: 'base64',
      decodeAs: 'string',
      hexCase: 'lower',
      textAsBytes: 'base64',
      stringsAsBytes: true,
      fixedBytesAsArray: true,
    }),
    strictFloat({ nan: 'refuse', infinity: 'refuse' }),
    simpleValues({ base: 'none', allow: [20, 21, 22] }),
    restrictTags({ refuse: [2, 3] }),
    timesAsText(precision),
    // This keeps the part of that name out of standardTags(): to Kubernetes, a Map is a plain map.
    { name: 'explicitMaps' },
    {
      name: 'kubernetes',
      settings: {},
      options: { duplicateKeys: 'refuse', invalidText: 'refuse', unknownTags: 'unwrap' },
      read: {
        checkBigInt,
        checkKey: (start, _start, _end, reader) => checkStringKey(reader.input[start], reader),
      },
      write: { checkBigInt, checkKey: (key, writer) => checkStringKey(key[0], writer) },
    },
  ]);
}

function checkBigInt(value: bigint, cursor: Reader | Writer): void {
  if (BigInt.asIntN(64, value) !== value)
    cursor.fail(UnacceptableItemError, 'integer-range', `${value} is no int64`);
}

function checkStringKey(initial: number, cursor: Reader | Writer): void {
  const major = initial >> 5;
  if (major !== Major.Bytes && major !== Major.Text)
    cursor.fail(UnacceptableItemError, 'key-type', 'map keys must be strings');
}

export type * from './error-codes.js';
