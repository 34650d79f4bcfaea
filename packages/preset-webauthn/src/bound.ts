import { createDecoder, type Extension, UnacceptableItemError } from '@cborkit/core';
import * as s from '@cborkit/schema';
import { ctap2 } from './ctap2.js';

// Once it is a number, the key 7.0 could not be told from the COSE label 7.
const noFloatKeys: Extension = {
  name: 'webauthn',
  read: {
    checkKey(start, _start, _end, reader) {
      if (reader.input[start] > 0xf8)
        reader.fail(UnacceptableItemError, 'key-type', 'a float cannot be a map key');
    },
  },
};

/** A schema under `ctap2()`, strict or not. Each is bound when it is first needed. */
export function underCtap2<Output, Input>(
  schema: () => s.Schema<Output, Input>,
): (strict: boolean) => s.BoundSchema<Output, Input> {
  const bound: s.BoundSchema<Output, Input>[] = [];
  return (strict) =>
    (bound[+strict] ??= s.bind(schema(), createDecoder({ extensions: [ctap2({ strict }), noFloatKeys] })));
}
