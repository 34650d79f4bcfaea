import type { Config } from '@cborkit/core';
import { type BoundSchema, bindWith } from './bind.js';
import { compileReader } from './compile/read.js';
import { compileWriter } from './compile/write.js';
import type { Copied } from './copied.js';
import { refuseOptions, type Schema } from './schema.js';

/**
 * `bind`, with generated code: faster, with the same results and errors.
 * It needs `new Function`, which a Content Security Policy may forbid.
 *
 * @param schema What each item must be.
 * @param codec The codec whose extensions and limits apply. By default there are no extensions.
 * @example
 * const points = compile(s.array(s.tuple([s.int16(), s.int16()])));
 * points.encode([[1, 2]]); // Uint8Array.of(0x81, 0x82, 1, 2)
 */
export function compile<Output, Input>(
  schema: Schema<Output, Input>,
  codec?: { readonly config: Config },
): BoundSchema<Copied<Output>, Input>;
export function compile<Output, Input>(
  schema: Schema<Output, Input>,
  codec?: { readonly config: Config },
): BoundSchema<Output, Input>;
export function compile(schema: Schema, codec?: { readonly config: Config }, surplus?: unknown): BoundSchema {
  refuseOptions(surplus);
  return bindWith({ reader: compileReader, writer: compileWriter }, schema, codec);
}
