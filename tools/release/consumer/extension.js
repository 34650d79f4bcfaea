// A third party's extension, in a codec of the installed core.
import assert from 'node:assert/strict';
import { createCodec } from '@cborkit/core';
import { Position, tracking } from 'cborkit-geo-example';

const codec = createCodec({ extensions: [tracking()] });
assert.deepEqual(
  codec.decode(codec.encode(new Position(48.8583701, 2.2944813))),
  new Position(48.85837, 2.29448),
);
assert.throws(() => codec.encode(Number.NaN), { code: 'not-finite' });
console.log('done');
