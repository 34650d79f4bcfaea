import { createDecoder } from '@cborkit/core';
import * as s from '@cborkit/schema';
import { ctap2 } from './ctap2.js';

/** A schema under `ctap2()`, strict or not. Each is bound when it is first needed. */
export function underCtap2<Output, Input>(
  schema: () => s.Schema<Output, Input>,
): (strict: boolean) => s.BoundSchema<Output, Input> {
  const bound: s.BoundSchema<Output, Input>[] = [];
  return (strict) => (bound[+strict] ??= s.bind(schema(), createDecoder({ extensions: ctap2({ strict }) })));
}
