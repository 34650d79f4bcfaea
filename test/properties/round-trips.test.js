import { createCodec, decode, encode } from '@cborkit/core';
import { diagnose, parseDiagnostic } from '@cborkit/diagnostic';
import { cborToJson, jsonToCbor } from '@cborkit/json';
import { keepRaw } from '@cborkit/raw';
import * as s from '@cborkit/schema';
import { decodeSequence, encodeSequence } from '@cborkit/stream';
import { Embedded, standardTags } from '@cborkit/tags';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { commonValue, coreValue, forAll, standardValue } from './arbitraries.js';
import { codecs } from './codecs.js';
import { assertSame } from './outcomes.js';
import { spelled } from './spell.js';

const standard = codecs.standard();

test('every spelling of a value reads as that value', () => {
  forAll([spelled(coreValue)], ({ value, bytes }) => assertSame(decode(bytes), value), 1500);
});

test('values come back through the core, and through its notation', () => {
  forAll([coreValue], (value) => {
    assertSame(decode(encode(value)), value);
    assertSame(parseDiagnostic(diagnose(encode(value))), encode(value));
  });
});

test.each(['owned', 'pooled'])('values of the standard tags come back from %s output', (output) => {
  const codec = createCodec({ extensions: standardTags(), output });
  forAll([fc.array(standardValue, { maxLength: 4 })], (values) => {
    const results = values.map(codec.encode);
    assertSame(results.map(codec.decode), values);
    assertSame([...decodeSequence(encodeSequence(values, codec), codec)], values);
  });
});

test('an embedded item reads as it does alone, and so does what surrounds it', () => {
  forAll([standardValue, standardValue], (inner, outer) => {
    const [before, embedded, after] = standard.decode(standard.encode([outer, new Embedded(inner), outer]));
    assertSame([before, embedded.value, after], [outer, inner, outer]);
    assertSame(embedded.bytes, standard.encode(inner));
  });
});

test.each(['dagCbor', 'kubernetes', 'ctap2', 'cose'])('common values come back through %s', (name) => {
  const codec = codecs[name]();
  forAll([commonValue], (value) => assertSame(codec.decode(codec.encode(value)), value));
});

test('every spelling of a common value comes back through JSON', () => {
  forAll([spelled(commonValue)], ({ value, bytes }) =>
    assertSame(decode(jsonToCbor(cborToJson(bytes))), value),
  );
});

// A Buffer's `slice` is a view, where a Uint8Array's is a copy.
test('no result shares memory with an input that is a Buffer', () => {
  const decoders = [
    standard,
    s.bind(s.withBytes(s.any()), standard),
    s.bind(s.raw()),
    keepRaw({ withValue: [[]] }),
  ];
  forAll([standardValue], (value) => {
    const bytes = standard.encode([value, new Embedded(value)]);
    for (const decoder of decoders) {
      const input = Buffer.concat([Buffer.of(0), bytes]).subarray(1);
      const result = decoder.decode(input);
      expect(input.equals(bytes)).toBe(true);
      input.fill(0xaa);
      assertSame(result, decoder.decode(bytes));
    }
  });
});
