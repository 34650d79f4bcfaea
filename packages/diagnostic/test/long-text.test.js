import { encode } from '@cborkit/core';
import { decodeText, diagnose, looksLikeText, parseDiagnostic } from '@cborkit/diagnostic';
import { expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

test.each([0, 1, 2, 3])('long text is printed whole, wherever its pieces end (%i)', (shift) => {
  const text = 'a'.repeat(shift) + '😀'.repeat(40_000);
  expect(diagnose(encode(text), { ascii: false }) === `"${text}"`).toBe(true);
});

test('long text with a late fault is printed as bytes', () => {
  const bytes = encode('a'.repeat(70_000)).fill(0xff, -1);
  const notation = diagnose(bytes);
  expect(notation.slice(0, 9)).toBe(`"" + h'61`);
  expect(toHex(parseDiagnostic(notation)) === toHex(bytes)).toBe(true);
});

test('lines start each item on a line, and keep strings apart', () => {
  expect(diagnose(fromHex('01 6161 4101 8102 6162'), { lines: true, embedded: true })).toBe(
    '1\n"a"\n, <<1>>\n[2]\n"b"',
  );
});

test('long heads are filled in among short and indefinite ones', () => {
  const long = new Uint8Array(300);
  const notation = `[[<<[h'${toHex(long)}', [1]]>>], [_ '${'a'.repeat(300)}'], 2]`;
  const expected = `8381${toHex(encode(encode([long, [1]])))}9f59012c${'61'.repeat(300)}ff02`;
  expect(toHex(parseDiagnostic(notation))).toBe(expected);
});

test('UTF-16 is read in both orders, and checked', () => {
  const text = `é${'😀'.repeat(3000)}`;
  const little = Buffer.from(`\ufeff${text}`, 'utf16le');
  for (const bytes of [little, Buffer.from(little).swap16()]) {
    expect(decodeText(bytes)).toBe(text);
    expect(looksLikeText(bytes)).toBe(true);
    for (const cut of [1, 2]) expect(thrown(() => decodeText(bytes.subarray(0, -cut))).code).toBe('not-text');
  }
});
