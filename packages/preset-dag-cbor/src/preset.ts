import {
  checkOptions,
  type Extension,
  Float,
  type Reader,
  UnacceptableItemError,
  type Writer,
} from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import { simpleValues } from '@cborkit/simple-values';
import { strictFloat } from '@cborkit/strict-float';
import { restrictTags } from '@cborkit/tags';
import { links, withClonedLinks } from './links.js';

export interface DagCborOptions {
  /** `false` also reads old blocks with unsorted keys, long heads or narrow floats. Default: true. */
  strict?: boolean;
  /** A float such as 1.0 decodes as a `Float`, which keeps its block's hash (the default), or as a number. */
  wholeFloats?: 'boxed' | 'number';
}

/** DAG-CBOR, the IPLD codec: one encoding for each value, and tag 42 as a `CID`. */
export function dagCbor(options: DagCborOptions = {}): Extension[] {
  checkOptions('dagCbor', options, { strict: [true, false], wholeFloats: ['boxed', 'number'] });
  const { strict = true } = options;
  return [
    withClonedLinks(
      deterministic({
        check: strict ? ['definite-lengths', 'shortest-heads', 'key-order'] : ['definite-lengths'],
      }),
    ),
    strictFloat({
      nan: 'refuse',
      infinity: 'refuse',
      negativeZero: 'refuse',
      encodeWidth: 64,
      decodeWidth: strict ? 64 : undefined,
    }),
    simpleValues({ base: 'none', allow: [20, 21, 22] }),
    restrictTags({ allow: [42] }),
    links(),
    {
      name: 'dagCbor',
      read: {
        float: options.wholeFloats === 'number' ? undefined : readFloat,
        checkKey: (start, _start, _end, reader) => checkKeyHead(reader.input[start], reader),
      },
      write: { checkKey: (key, writer) => checkKeyHead(key[0], writer) },
    },
  ];
}

function readFloat(reader: Reader): number | Float {
  const value = reader.float();
  return Number.isSafeInteger(value) ? new Float(value) : value;
}

function checkKeyHead(initial: number, cursor: Reader | Writer): void {
  if (initial >> 5 !== 3) cursor.fail(UnacceptableItemError, 'key-type', 'DAG-CBOR map keys are text');
}
