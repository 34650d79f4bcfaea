import { checkOptions, type Extension } from '@cborkit/core';
import { preset } from '@cborkit/core/kit';
import { deterministic } from '@cborkit/deterministic';
import { simpleValues } from '@cborkit/simple-values';
import { normalText } from './normal-text.js';
import { numericReduction } from './numeric-reduction.js';

export interface DcborOptions {
  /** When writing, text that is not in Unicode form NFC is converted (the default), or refused. */
  text?: 'normalize' | 'refuse';
}

/**
 * dCBOR: deterministic CBOR in which equal numbers, and equal strings, have one encoding.
 * @param options What happens to text that is not normalised.
 * @example
 * createCodec({ extensions: [dcbor()] }).encode(new Float(2)); // 02
 */
export function dcbor(options: DcborOptions = {}): Extension[] {
  const { text } = checkOptions('dcbor', options, { text: ['normalize', 'refuse'] });
  return preset('dcbor', [
    deterministic({ check: ['definite-lengths', 'shortest-heads', 'shortest-floats', 'key-order'] }),
    numericReduction(),
    simpleValues({ base: 'none', allow: [20, 21, 22] }),
    normalText(text !== 'refuse'),
  ]);
}

export type * from './error-codes.js';
