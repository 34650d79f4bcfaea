import { type Extension, type Reader, UnacceptableItemError, type Writer } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import { simpleValues } from '@cborkit/simple-values';
import { strictFloat } from '@cborkit/strict-float';
import { restrictTags, selfDescribed } from '@cborkit/tags';
import { textTags } from '@cborkit/text-tags';
import { timesAsText } from './times.js';

/** CBOR as the Kubernetes API server writes and reads it: the data model of JSON, in fewer bytes. */
export function kubernetes(): Extension[] {
  return [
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
    timesAsText(),
    {
      name: 'kubernetes',
      options: { duplicateKeys: 'refuse', invalidText: 'refuse', unknownTags: 'unwrap' },
      read: {
        checkBigInt,
        checkKey: (start, _start, _end, reader) => checkStringKey(reader.input[start], reader),
      },
      write: { checkBigInt, checkKey: (key, writer) => checkStringKey(key[0], writer) },
    },
  ];
}

function checkBigInt(value: bigint, cursor: Reader | Writer): void {
  if (BigInt.asIntN(64, value) !== value)
    cursor.fail(UnacceptableItemError, 'integer-range', `${value} is no int64`);
}

function checkStringKey(initial: number, cursor: Reader | Writer): void {
  const major = initial >> 5;
  if (major !== 2 && major !== 3) cursor.fail(UnacceptableItemError, 'key-type', 'map keys must be strings');
}
