import { checkOptions, type Extension, type Reader, UnacceptableItemError, type Writer } from '@cborkit/core';
import { kindOfInitial, preset } from '@cborkit/core/kit';
import { deterministic } from '@cborkit/deterministic';
import { simpleValues } from '@cborkit/simple-values';
import { strictFloat } from '@cborkit/strict-float';
import { restrictTags } from '@cborkit/tags';
import { links } from './links.js';
import { numbers } from './numbers.js';

export interface DagCborOptions {
  /** `false` also reads old blocks with unsorted keys, long heads, narrow floats or -0.0. Default: true. */
  strict?: boolean;
  /** A float such as 1.0 decodes as a `Float`, which keeps its block's hash (the default), or as a number. */
  wholeFloats?: 'boxed' | 'number';
}

function checkKeyHead(initial: number, cursor: Reader | Writer): void {
  if (kindOfInitial(initial) !== 'text')
    cursor.fail(UnacceptableItemError, 'key-type', 'DAG-CBOR map keys are text');
}

const textKeys: Extension = {
  name: 'dagCbor',
  read: { checkKey: (start, _start, _end, reader) => checkKeyHead(reader.input[start], reader) },
  write: { checkKey: (key, writer) => checkKeyHead(key[0], writer) },
};

/**
 * DAG-CBOR, the IPLD codec: one encoding for each value, and tag 42 as a `CID`.
 *
 * @param options Whether old blocks are read, and what a whole float decodes as.
 * @example
 * const codec = createCodec({ extensions: [dagCbor({ strict: false })] });
 */
export function dagCbor(options: DagCborOptions = {}): Extension[] {
  const rules = { strict: [true, false], wholeFloats: ['boxed', 'number'] };
  const { strict = true, wholeFloats = 'boxed' } = checkOptions('dagCbor', options, rules);
  return preset('dagCbor', [
    deterministic({
      check: strict ? ['definite-lengths', 'shortest-heads', 'key-order'] : ['definite-lengths'],
    }),
    strictFloat({
      nan: 'refuse',
      infinity: 'refuse',
      negativeZero: strict ? 'refuse' : 'refuse-encoding',
      encodeWidth: 64,
      decodeWidth: strict ? 64 : undefined,
    }),
    simpleValues({ base: 'none', allow: [20, 21, 22] }),
    restrictTags({ allow: [42] }),
    links(),
    numbers(strict, wholeFloats),
    textKeys,
  ]);
}
