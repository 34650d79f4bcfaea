// Any two extensions give a ConfigError, or a codec that reads what it writes, whichever way it is used.

import { isDeepStrictEqual } from 'node:util';
import { CborError, ConfigError, createCodec, Float, Simple, Tagged } from '@cborkit/core';
import { cborToJson, decodeJson, encodeJson, jsonToCbor } from '@cborkit/json';
import { Pairs } from '@cborkit/mapping';
import { Sign1 } from '@cborkit/preset-cose';
import * as s from '@cborkit/schema';
import { encodeSequence, PushDecoder } from '@cborkit/stream';
import * as tags from '@cborkit/tags';
import { withEncoding } from '@cborkit/text-tags';
import { expect, test } from 'vitest';
import { shipped } from './shipped.js';

const bytes = Uint8Array.of(0xfb, 0xff, 0, 1);
const twice = { name: 'repeated', size: 1 };
const document = { list: [twice, twice, { size: -300, name: 'repeated' }], é: [1.5, null, true], '': 'é' };
const values = {
  document,
  bytes: [bytes, bytes],
  floats: [new Float(2), 65504.5, 2 ** 60],
  double: 0.1,
  nan: Number.NaN,
  negativeZero: -0,
  undefined: [undefined],
  simple: [new Simple(16), 'sixteen'],
  integers: [2n ** 63n - 1n, -(2n ** 63n)],
  lowest: -(2n ** 64n),
  bignums: [2n ** 70n, 2n ** 70n],
  textKeys: new Map([
    ['bbb', 'bbb'],
    ['a', 'bbb'],
  ]),
  mixedKeys: new Map([
    [-1, 0],
    [24, twice],
    [twice, 2],
    [bytes, bytes],
  ]),
  set: [new Set(['repeated', twice, [twice, 'repeated'], 1]), twice, 'repeated'],
  dates: [new Date(1500), new Date(1500), new tags.CalendarDate(1)],
  timestamp: new tags.Timestamp('2016-12-31T23:59:60Z'),
  fractions: [new tags.Decimal(231, -1), new tags.BigFloat(3, -1), new tags.Rational(1, 2n ** 70n)],
  embedded: [twice, new tags.Embedded([twice, twice]), twice],
  url: [new URL('urn:abc'), 'urn:abc'],
  uuid: new tags.Uuid('00112233-4455-6677-8899-aabbccddeeff'),
  typedArray: [Uint16Array.of(1, 2), Uint16Array.of(1, 2)],
  error: new RangeError('repeated', { cause: twice }),
  pattern: [/abc/g, 'abc'],
  address: [new tags.IpAddress('fe80::1', 64, 'eth0'), new tags.IpAddress('fe80::1', 64, 'eth0')],
  tagged: new Tagged(1000, 'repeated'),
  taggedBytes: new Tagged(1000, bytes),
  shortBignum: new Tagged(2, bytes),
  wrongContent: new Tagged(1, 'repeated'),
  marked: withEncoding([bytes], 'base16'),
  indefinite: [
    tags.indefinite({ name: 'repeated' }),
    tags.chunked(bytes, 2),
    tags.chunked('repeated', 4),
    twice,
  ],
  message: new Sign1({
    protected: { alg: -7 },
    unprotected: { kid: bytes },
    payload: bytes,
    signature: bytes,
  }),
};

const Part = s.struct({ name: s.text(), data: s.bytes(), id: s.bytes(4) });
const Whole = s.struct({
  parts: s.array(Part),
  weight: s.float32(),
  counts: s.record(s.uint8()),
  note: s.nullable(s.text()),
});
const part = { name: 'repeated', data: bytes, id: bytes };
const whole = { parts: [part, part], weight: 1.5, counts: { bbb: 1, a: 2 }, note: 'repeated' };

const Document = s.struct({ list: s.array(s.struct({ name: s.text(), size: s.int() })) });
const typed = { list: document.list };

const refused = Symbol('refused');

/** What `write` returns, unless it throws an error that says why it cannot. */
function orRefused(write) {
  try {
    return write();
  } catch (error) {
    if (error instanceof CborError && error.code !== 'hook-failed') return refused;
    throw error;
  }
}

function throughStream(items, codec) {
  const decoder = new PushDecoder(codec);
  const sequence = encodeSequence(items, codec);
  const read = [];
  for (let at = 0; at < sequence.length; at += 7) read.push(...decoder.push(sequence.subarray(at, at + 7)));
  decoder.end();
  return read;
}

// Pairs have the keys that are on the wire.
const names = { n: 'name', items: 'list' };
const objectOf = (pairs) => Object.fromEntries(pairs.map(([key, value]) => [names[key] ?? key, value]));

/** Whether a value is the document, whose maps may have come back as pairs. */
const isDocument = (value) =>
  isDeepStrictEqual(
    JSON.parse(JSON.stringify(value, (_, part) => (part instanceof Pairs ? objectOf(part) : part))),
    document,
  ) &&
  (value instanceof Pairs || isDeepStrictEqual(value, document));

/** The uses of a codec, each of which returns whether it went well. */
function usesOf(codec) {
  const readsBack = (value) => () => {
    const written = orRefused(() => codec.encode(value));
    if (written === refused) return true;
    const read = codec.decode(written);
    const again = orRefused(() => codec.encode(read));
    return again === refused || isDeepStrictEqual(codec.decode(again), read);
  };
  const withSchema = (use) => () => {
    const schema = orRefused(() => s.bind(Whole, codec));
    return schema === refused || orRefused(() => schema.encode(whole)) === refused || use(schema);
  };
  return {
    ...Object.fromEntries(Object.entries(values).map(([name, value]) => [name, readsBack(value)])),
    'plain data': () => isDocument(codec.decode(codec.encode(document))),
    stream: () => throughStream([document, document], codec).filter(isDocument).length === 2,
    'to JSON': () => isDeepStrictEqual(JSON.parse(cborToJson(codec.encode(document), { codec })), document),
    'from JSON': () => isDocument(codec.decode(jsonToCbor(JSON.stringify(document), { codec }))),
    'schema and codec': () => {
      const schema = s.bind(Document, codec);
      return (
        isDeepStrictEqual(schema.decode(codec.encode(document)), typed) &&
        isDeepStrictEqual(schema.decode(schema.encode(typed)), typed)
      );
    },
    schema: withSchema((schema) => isDeepStrictEqual(schema.decode(schema.encode(whole)), whole)),
    'schema in a stream': withSchema((schema) =>
      isDeepStrictEqual(throughStream([whole, whole], schema), [whole, whole]),
    ),
    'schema through JSON': withSchema((codec) => {
      const json = orRefused(() => encodeJson(whole, { codec }));
      return json === refused || isDeepStrictEqual(decodeJson(json, { codec }), whole);
    }),
  };
}

function faultsOf(make) {
  let codec;
  try {
    codec = make();
  } catch (error) {
    return error instanceof ConfigError && error.code === 'conflict' ? [] : [`${error}`];
  }
  return Object.entries(usesOf(codec)).flatMap(([name, use]) => {
    try {
      return use() ? [] : `${name}: another value came back`;
    } catch (error) {
      return `${name}: ${error}`;
    }
  });
}

// DAG-CBOR refuses keys that are byte strings, so this pair writes no plain data to try.
const writesNoObjects = (...names) =>
  ['dagCbor', 'textTags, strings as bytes'].every((name) => names.includes(name));

test.each(Object.entries(shipped))('%s, followed by each extension', (firstName, first) => {
  const faults = Object.entries(shipped)
    .filter(([name]) => !writesNoObjects(firstName, name))
    .flatMap(([name, second]) =>
      faultsOf(() => createCodec({ extensions: [first()] }).extend({ extensions: [second()] })).map(
        (fault) => `${name}: ${fault}`,
      ),
    );
  expect(faults).toEqual([]);
});

// A conflict passes the test above, so these say which pairs must not be one.
test.each([
  'useToJSON',
  'instancesAsMaps',
  'replacer',
  'reviver',
  'renameKeys',
  'mapsAsPairs',
  'sharedValues',
  'stringRefs',
  'records',
])('%s conflicts only with what refuses its tags', (name) => {
  const conflicts = Object.keys(shipped).filter(
    (other) => orRefused(() => createCodec({ extensions: [shipped[name](), shipped[other]()] })) === refused,
  );
  expect(conflicts).toEqual(['sharedValues', 'stringRefs'].includes(name) ? ['ctap2', 'dagCbor'] : []);
});

test.each(Object.entries(shipped))('%s twice is one', (_, make) => {
  const [once, doubled] = [[make()], [make(), make()]].map((extensions) => createCodec({ extensions }));
  expect(doubled.encode(document)).toEqual(once.encode(document));
});
