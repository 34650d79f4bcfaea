import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';
import { withoutFastPrimitives } from '#test/portable';

const paths = {
  fast: await import('@cborkit/core'),
  portable: await withoutFastPrimitives(vi, () => import('@cborkit/core')),
};
const reference = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

describe.each(Object.entries(paths))('%s path', (_, { createCodec, decode, encode }) => {
  const replacing = createCodec({ invalidText: 'replace' });
  const asText = (bytes) => {
    const item = encode(bytes);
    item[0] |= 0x20;
    return item;
  };

  test('every length and alphabet is written as the runtime writes it', () => {
    const lengths = [...Array(300).keys(), 1023, 1024, 1025, 21845, 32768, 65535, 65536];
    for (const length of lengths) {
      for (const text of ['a', 'é', '水', '𐅑'].flatMap((c) => [c.repeat(length), 'x'.repeat(length) + c])) {
        const bytes = encode(text);
        if (Buffer.compare(bytes, asText(Buffer.from(text))) || decode(bytes) !== text) expect.fail(text);
      }
    }
  });

  test('any bytes are read as the runtime reads them', () => {
    const edges = [
      0, 0x41, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef,
    ];
    const piece = fc.oneof(
      fc.array(fc.constantFrom(...edges, 0xf0, 0xf4, 0xf5, 0xf8, 0xff), { maxLength: 4 }),
      fc.string({ unit: 'binary' }).map((text) => [...Buffer.from(text)]),
      fc.nat(300).map((length) => Array(length).fill(0x61)),
    );
    const agrees = (pieces) => {
      const bytes = Uint8Array.from(pieces.flat());
      // What follows would complete a cut-off character, if it were looked at.
      const item = Buffer.concat([fromHex('82'), asText(bytes), fromHex('80')]);
      expect(replacing.decode(item)[0]).toBe(Buffer.from(bytes).toString());
      let expected;
      try {
        expected = reference.decode(bytes);
      } catch {
        return expect(thrown(() => decode(item)).code).toBe('invalid-utf8') && undefined;
      }
      expect(decode(item)[0]).toBe(expected);
    };
    fc.assert(fc.property(fc.array(piece, { maxLength: 3 }), agrees), { seed: 1, numRuns: 5000 });
  });

  test.each(['c080', 'e09fbf', 'eda080', 'edbfbf', 'f08fbfbf', 'f4908080', 'f8888080', 'e6b0', '80'])(
    '%s is invalid',
    (bad) => expect(thrown(() => decode(asText(fromHex(bad)))).name).toBe('InvalidError'),
  );

  test('a lone surrogate is the same error in a short and a long string', () => {
    for (const text of ['\ud800', 'a\udc00', `${'a'.repeat(30)}\ud800`, `${'水'.repeat(5000)}\udc00\ud800`]) {
      expect(thrown(() => encode(text))).toMatchObject({ name: 'EncodeError', code: 'lone-surrogate' });
      expect(thrown(() => encode({ [text]: 1 })).path).toEqual([text]);
    }
    expect(toHex(replacing.encode('\ud800'))).toBe('63efbfbd');
    expect(thrown(() => replacing.encode({ '\ud800': 1, '\ud801': 2 })).code).toBe('duplicate-key');
  });

  test('a leading U+FEFF and a real U+FFFD are kept', () => {
    for (const text of [
      '\ufeffa',
      `\ufeff${'a'.repeat(500)}`,
      `${'a'.repeat(500)}\ufffd`,
      `${'水'.repeat(500)}\ufffd`,
    ]) {
      expect(decode(encode(text))).toBe(text);
    }
  });

  test('a character may not be split between chunks', () => {
    expect(thrown(() => decode(fromHex('7f61c361a9ff'))).code).toBe('invalid-utf8');
    expect(decode(fromHex('7f6062c3a960ff'))).toBe('é');
  });

  test('a changed input is read afresh', () => {
    const input = encode(['first string here', 'x'.repeat(600)]);
    decode(input);
    input[2] = 0x46;
    expect(decode(input)[0]).toBe('First string here');
  });
});
