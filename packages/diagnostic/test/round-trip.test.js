import { CborError, decode } from '@cborkit/core';
import { diagnose, parseDiagnostic } from '@cborkit/diagnostic';
import { isWellFormed } from '@cborkit/raw';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromHex, toHex } from '#test/bytes';
import { describeData } from '#test/data';
import { rfcVectors } from '#test/rfc-vectors';
import { wellFormed } from './arbitraries.js';

const styles = fc.record({
  indent: fc.nat(2),
  ascii: fc.boolean(),
  embedded: fc.constantFrom(false, true, 'tagged'),
});
const there = (bytes, options) => diagnose(bytes, { indicators: true, ...options });

test('with indicators, bytes to text to bytes is exact, and the text has no control characters', () => {
  fc.assert(
    fc.property(wellFormed, styles, (bytes, style) => {
      const text = there(bytes, style);
      expect(toHex(parseDiagnostic(text))).toBe(toHex(bytes));
      expect(style.indent ? text.replaceAll('\n', '') : text).not.toMatch(
        /[\p{Cc}\p{Cf}\p{Cs}\u2028\u2029]/u,
      );
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test('so is a sequence', () => {
  fc.assert(
    fc.property(fc.array(wellFormed, { maxLength: 4 }), styles, (items, style) => {
      const bytes = Buffer.concat(items);
      const text = there(bytes, { ...style, sequence: true });
      expect(toHex(parseDiagnostic(text, { sequence: true }))).toBe(toHex(bytes));
    }),
    { seed: 2, numRuns: 300 },
  );
});

test('so is every half float', () => {
  const bytes = Uint8Array.from({ length: 3 << 16 }, (_, at) => [0xf9, at / 768, at / 3][at % 3]);
  expect(toHex(parseDiagnostic(there(bytes, { sequence: true }), { sequence: true }))).toBe(toHex(bytes));
});

test('so are strings longer than a chunk of output', () => {
  for (const ascii of [true, false]) {
    const bytes = parseDiagnostic(`["a${'😀'.repeat(70000)}", h'${'ab'.repeat(140000)}']`);
    expect(toHex(parseDiagnostic(there(bytes, { ascii })))).toBe(toHex(bytes));
  }
});

test('damaged notation gives well-formed CBOR or a CborError with a position', () => {
  const edits = fc.array(
    fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom(...`"'_<>()[]{},:+-./#\\ 01ehxp`, '')),
    {
      minLength: 1,
      maxLength: 3,
    },
  );
  fc.assert(
    fc.property(wellFormed, edits, (bytes, changes) => {
      let text = there(bytes, { embedded: true });
      for (const [place, cut, added] of changes) {
        const at = place % (text.length + 1);
        text = text.slice(0, at) + added + text.slice(at + cut);
      }
      try {
        return isWellFormed(parseDiagnostic(text));
      } catch (error) {
        return error instanceof CborError && error.line === 1 && error.column === error.offset + 1;
      }
    }),
    { seed: 3, numRuns: 3000 },
  );
});

describeData('rfc8949', 'RFC 8949 suites', (data) => {
  test.each(data.list('.edn'))('%s parses to the data of its .cbor', (file) => {
    const read = (bytes) => diagnose(bytes, { indent: 1 });
    expect(read(parseDiagnostic(data.bytes(file)))).toBe(read(data.bytes(file.replace('.edn', '.cbor'))));
  });

  test('every well-formed vector comes back exactly', () => {
    const vectors = rfcVectors(data, decode).filter(({ encoded }) => isWellFormed(encoded));
    expect(vectors.length).toBeGreaterThan(100);
    for (const { encoded } of vectors) expect(toHex(parseDiagnostic(there(encoded)))).toBe(toHex(encoded));
  });
});

describeData('cose', 'COSE examples', (data) => {
  test('the notation of each parses to its bytes', () => {
    const outputs = data.list('.json').map((file) => JSON.parse(data.text(file)).output);
    const pairs = outputs.filter((output) => output?.cbor_diag && output.cbor);
    expect(pairs.length).toBeGreaterThan(50);
    for (const { cbor, cbor_diag } of pairs)
      expect(toHex(parseDiagnostic(cbor_diag))).toBe(cbor.toLowerCase());
  });
});

describeData('cardano', 'Cardano blocks', (data) => {
  test('each comes back exactly', () => {
    const files = data.list('.block');
    expect(files.length).toBeGreaterThan(0);
    for (const file of files) {
      const bytes = fromHex(data.text(file));
      expect(toHex(parseDiagnostic(there(bytes, { embedded: true }))) === toHex(bytes), file).toBe(true);
    }
  });
});
