import { checkOptions, type Extension } from '@cborkit/core';
import { wrapRead, wrapWrite } from '@cborkit/core/kit';
import { wrapValue } from './read/hook.js';
import { canGenerate } from './source.js';
import { wrapObject } from './write/hook.js';

export interface JitOptions {
  /** How often a shape has to occur before code is generated for it. Default: 200. */
  threshold?: number;
}

/**
 * Generates a reader and a writer for each shape of object that the codec meets often. Results, errors
 * and limits stay the same. Where `new Function` is forbidden, it does nothing.
 *
 * @param options When a shape counts as frequent.
 * @example
 * const codec = createCodec({ extensions: [standardTags(), jit()] });
 * codec.decode(codec.encode({ id: 1, at: new Date() }));
 */
export function jit(options: JitOptions = {}): Extension {
  const { threshold = 200 } = checkOptions('jit', options, {
    threshold: (value) => Number.isSafeInteger(value) && (value as number) > 0,
  });
  return {
    name: 'jit',
    settings: { threshold },
    replaces: true,
    provides: canGenerate()
      ? [wrapRead({ value: wrapValue(threshold) }), wrapWrite({ object: wrapObject(threshold) })]
      : [],
  };
}
