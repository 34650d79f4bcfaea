import { annotate, explain, explainLines } from '@cborkit/diagnostic';
import { checkWellFormed, isWellFormed } from '@cborkit/raw';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromHex, thrown } from '#test/bytes';
import { wellFormed } from './arbitraries.js';

const view = (hex, options) => explain(fromHex(hex), options).replace(/ +#/g, ' #').split('\n');

test('explains every byte', () => {
  expect(view('a2 6161 9f1801f93e00ff 20 d81843a10126', { embedded: 'tagged' })).toEqual([
    ' 0 | a2 # map, 2 entries',
    ' 1 |   61 # text, 1 byte',
    ' 2 |     61 # "a"',
    ' 3 |   9f # array, indefinite length',
    ' 4 |     18 01 # integer 1 (head not shortest)',
    ' 6 |     f9 3e00 # float16 1.5',
    ' 9 |     ff # break',
    '10 |   20 # integer -1',
    '11 |   d8 18 # tag 24, embedded CBOR',
    '13 |     43 # bytes, 3 bytes, holding CBOR',
    '14 |       a1 # map, 1 entry',
    '15 |         01 # integer 1',
    '16 |         26 # integer -7',
  ]);
});

test('shows what there is of a cut-off string', () => {
  expect(view('81656162')).toEqual([
    '0 | 81 # array, 1 item',
    '1 |   65 # text, 5 bytes',
    '2 |     6162 # "ab"',
    '4 |     <-- the input ends 3 bytes short of this string',
  ]);
});

test('points at a bad byte, and lists the rest', () => {
  expect(view('83011c0203').slice(2)).toEqual([
    expect.stringMatching(/^2 \| {3}1c <-- .*0x1c/),
    '3 | 0203 # not read',
  ]);
});

test('a second item is a fault, except in a sequence', () => {
  expect([...annotate(fromHex('0102'))][1]).toMatchObject({
    role: 'fault',
    error: { code: 'trailing-bytes' },
  });
  expect(view('0102', { sequence: true })).toEqual(['0 | 01 # integer 1', '1 | 02 # integer 2']);
});

test('cuts text between characters, and marks invalid UTF-8 without stopping', () => {
  const lines = view(`82 72${'e6b0b4'.repeat(6)} 61ff`);
  expect(lines[2]).toContain('"水水水水水"');
  expect(lines[3]).toContain('"水"');
  expect(lines[5]).toContain('invalid UTF-8');
});

test('a long view is its lines joined', () => {
  const bytes = fromHex('00'.repeat(2048));
  const lines = [...explainLines(bytes, { sequence: true })].map((line) => line.text);
  expect(explain(bytes, { sequence: true })).toBe(lines.join('\n'));
});

test('too deep an item is a fault', () => {
  const fault = [...annotate(fromHex('81'.repeat(2000)))].find(({ role }) => role === 'fault');
  expect(fault).toMatchObject({ offset: 1024, error: { code: 'max-depth' } });
});

test('lines cover any input once, hold no controls, and have a fault exactly when the check fails', () => {
  const damaged = fc
    .tuple(wellFormed, fc.nat(), fc.nat(255), fc.boolean())
    .map(([bytes, place, byte, cuts]) => {
      const at = place % bytes.length;
      return cuts ? bytes.slice(0, at) : bytes.with(at, byte);
    });
  fc.assert(
    fc.property(fc.oneof(wellFormed, damaged), fc.boolean(), (bytes, embedded) => {
      const lines = [...explainLines(bytes, { embedded })];
      let offset = 0;
      for (const line of lines) {
        if (line.offset !== offset || line.length > 16 || /\p{Cc}/u.test(line.text)) return false;
        offset += line.length;
      }
      expect(offset).toBe(bytes.length);
      const faults = lines.filter(({ role }) => role === 'fault');
      expect(faults).toHaveLength(isWellFormed(bytes) ? 0 : 1);
      const expected = faults.length && thrown(() => checkWellFormed(bytes));
      // The check refuses an absurd length at once; the view goes on to show what is there.
      if (expected && expected.name !== 'LimitError') expect(faults[0].error.code).toBe(expected.code);
    }),
    { seed: 4, numRuns: 3000 },
  );
});
