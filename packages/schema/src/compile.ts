import type { Config } from '@cborkit/core';
import { type BoundSchema, bindWith } from './bind.js';
import { compileReader } from './compile/read.js';
import { compileWriter } from './compile/write.js';
import type { Schema } from './schema.js';

/**
 * `bind`, with generated code: faster, with the same results and errors.
 * It needs `new Function`, which a Content Security Policy may forbid.
 */
export function compile<Output, Input>(
  schema: Schema<Output, Input>,
  codec?: { readonly config: Config },
): BoundSchema<Output, Input> {
  return bindWith({ reader: compileReader, writer: compileWriter }, schema, codec);
}
