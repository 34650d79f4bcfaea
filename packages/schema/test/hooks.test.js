import { createCodec, UnacceptableItemError } from '@cborkit/core';
import * as s from '@cborkit/schema';
import { expect, test } from 'vitest';
import { fromHex } from '#test/bytes';
import { describeBoth, mismatch } from './support.js';

const codecWith = (parts) => createCodec({ extensions: [{ name: 'test', ...parts }] });
const refuse = (...given) => given.at(-1).fail(UnacceptableItemError, 'mine', 'refused');
const utf8 = (reader) => new TextDecoder().decode(reader.bytes());
const Shape = s.union([s.struct({ t: s.literal('a') }), s.struct({ t: s.literal('b') })]);
const inStruct = (schema) => s.struct({ a: schema });

describeBoth("a codec's hooks", ({ bind, decode, encode, decodeError, encodeError, roundTrip }) => {
  test.each([
    [s.uint8(), '01'],
    [s.int64(), '01'],
    [s.float32(), 'f93e00'],
    [s.boolean(), 'f5'],
    [s.text(), '6161'],
    [s.bytes(1), '4101'],
    [s.literal('a'), '6161'],
    [s.nullable(s.int()), 'f6'],
    [s.nullable(s.int()), '01'],
    [s.array(s.int()), '8101'],
    [s.tuple([s.int()]), '8101'],
    [s.record(s.int()), 'a1616101'],
    [s.map(s.int(), s.int()), 'a10101'],
    [s.struct({ a: s.int() }, { as: 'array' }), '8101'],
    [s.tagged(1, s.int()), 'c101'],
    [s.embedded(s.int()), '4101'],
    [Shape, 'a161746162'],
  ])('transparent tags are looked through: %#', (schema, hex) => {
    const expected = { a: decode(schema, hex) };
    for (const codec of [
      codecWith({ tags: [{ tag: 22, context: 'x' }] }),
      createCodec({ unknownTags: 'unwrap' }),
    ]) {
      expect(decode(inStruct(schema), `d6a1d66161d6d6${hex}`, codec)).toStrictEqual(expected);
      expect(decodeError(schema, 'd6'.repeat(2000) + hex, codec).code).toBe('max-depth');
    }
  });

  test("a tag's context ends with its item", () => {
    const codec = codecWith({
      tags: [{ tag: 22, context: 'x' }],
      read: { bytesAsText: (reader) => `${utf8(reader)}${reader.context.x}` },
    });
    expect(decode(s.tuple([s.array(s.text()), s.text()]), '82d68141614162', codec)).toEqual([
      ['a22'],
      'bundefined',
    ]);
  });

  test('strings and field names can be byte strings', () => {
    const codec = codecWith({
      tags: [{ tag: 22, context: 'x' }],
      read: { bytesAsText: utf8 },
      write: {
        text: (text, writer) => writer.plainText(text, 2),
        bytes: (bytes, writer) => writer.tagged(22, bytes),
      },
    });
    roundTrip(Shape, { t: 'b' }, 'a141744162', codec);
    roundTrip(s.record(s.text()), { a: 'b' }, 'a141614162', codec);
    roundTrip(s.array(s.union([s.bytes(), s.text()])), ['a', fromHex('61')], '82 4161 d64161', codec);
    roundTrip(s.embedded(s.int()), 1, 'd64101', codec);
    roundTrip(s.tagged(32, s.text()), 'a', 'd8206161', codec);
    roundTrip(s.tagged(24, s.embedded(s.int())), 1, 'd8184101', codec);
    expect(decodeError(inStruct(s.int()), 'a2416101616102', codec).code).toBe('duplicate-key');
    expect(decodeError(inStruct(s.int()), 'a1416101').code).toBe('missing-field');
    const untagged = codecWith({ read: { bytesAsText: utf8 }, write: { text: codec.config.write.text } });
    expect(() => bind(s.union([s.bytes(), s.text()]), untagged)).toThrow(/nothing tells apart/);
  });

  test('the key hook writes keys, and nothing else', () => {
    const codec = codecWith({ write: { key: (text, writer) => writer.plainText(text, 2) } });
    for (const schema of [inStruct(s.text()), s.record(s.text())]) {
      expect(encode(schema, { a: 'b' }, codec)).toBe('a141616162');
    }
    for (const key of [s.text(), s.any(), s.nullable(s.enum(['a']))]) {
      expect(encode(s.map(key, s.text()), new Map([['a', 'b']]), codec)).toBe('a141616162');
    }
  });

  test('text can be bytes, and fixed bytes an array', () => {
    const codec = codecWith({
      read: { textAsBytes: (reader) => (reader.peek() < 0x60 ? reader.bytes() : fromHex(reader.text())) },
      write: { fixedBytes: (bytes, writer) => writer.value([...bytes]) },
    });
    expect(decode(s.union([s.int(), s.bytes()]), '623031', codec)).toEqual(fromHex('01'));
    expect(decode(s.embedded(s.int()), '623031', codec)).toBe(1);
    roundTrip(s.tuple([s.bytes(2), s.bytes()]), [fromHex('01ff'), fromHex('01')], '82 820118ff 4101', codec);
    roundTrip(s.union([s.bytes(1), s.bytes(2)]), fromHex('0102'), '820102', codec);
    for (const hex of ['8101', '8201190100', '623031']) {
      expect(decodeError(s.bytes(2), hex, codec)).toMatchObject(mismatch);
    }
  });

  test('checkRounding sees each loss, and only losses', () => {
    const codec = codecWith({ read: { checkRounding: refuse }, write: { checkRounding: refuse } });
    for (const [schema, hex] of [
      [s.float32(), 'fb3ff8000000000001'],
      [s.float32(), '1a01000001'],
      [s.float16(), 'fa47800000'],
      [s.float16(), 'fa00000001'],
      [s.float64(), '1b0020000000000001'],
      [s.number(), '1b0020000000000001'],
    ]) {
      expect(decodeError(inStruct(schema), `a16161${hex}`, codec)).toMatchObject({ code: 'mine', offset: 3 });
    }
    expect(decode(s.float32(), '1b0020000000000000', codec)).toBe(2 ** 53);
    roundTrip(s.array(s.float16()), [NaN, -Infinity, -0, 1.5], '84f97e00f9fc00f98000f93e00', codec);
    expect(encodeError(inStruct(s.float32()), { a: 0.1 }, codec)).toMatchObject({
      code: 'mine',
      path: ['a'],
    });
  });

  test('checks on text, floats and keys hold for every field', () => {
    for (const [hook, schema, value, hex] of [
      ['checkText', s.int(), 1, '01'],
      ['checkKey', s.int(), 1, '01'],
      ['checkFloat', s.float64(), 0.1, 'fb3fb999999999999a'],
      ['checkFloat', s.number(), 0.1, 'fb3fb999999999999a'],
      ['checkTag', s.tagged(1, s.int()), 1, 'c101'],
      ['checkBigInt', s.uint64(), 2n ** 63n, '1b8000000000000000'],
    ]) {
      const codec = codecWith({ read: { [hook]: refuse }, write: { [hook]: refuse } });
      expect(decodeError(inStruct(schema), `a16161${hex}`, codec).code).toBe('mine');
      expect(encodeError(inStruct(schema), { a: value }, codec)).toMatchObject({ code: 'mine', path: ['a'] });
      expect(encode(inStruct(s.optional(schema)), {}, codec)).toBe('a0');
    }
  });

  test('a refused simple value is refused wherever it stands', () => {
    const codec = codecWith({ simples: [{ simple: 21 }, { simple: 22 }] });
    for (const [schema, value, hex] of [
      [s.boolean(), true, 'f5'],
      [s.null(), null, 'f6'],
      [s.nullable(s.int()), null, 'f6'],
      [s.union([s.int(), s.boolean()]), true, 'f5'],
    ]) {
      expect(decodeError(inStruct(schema), `a16161${hex}`, codec).code).toBe('refused-simple');
      expect(encodeError(inStruct(schema), { a: value }, codec).code).toBe('refused-simple');
    }
    for (const hex of ['a1617881f6', 'a1f601'])
      expect(decodeError(s.struct({}), hex, codec).code).toBe('refused-simple');
    expect(decodeError(s.int(), 'f6', codec).code).toBe('refused-simple');
  });

  test('a simple value reads as its analog', () => {
    const codec = codecWith({
      simples: [
        { simple: 23, read: () => null },
        { simple: 0, read: () => 7 },
      ],
    });
    const schema = s.tuple([s.nullable(s.text()), s.uint8(), s.union([s.text(), s.int64()])]);
    expect(decode(schema, '83f7e0e0', codec)).toEqual([null, 7, 7n]);
  });

  test.each([
    [{ maxDepth: 2 }, '818101', s.array(s.array(s.int()))],
    [{ maxArrayLength: 1 }, '820101', s.tuple([s.int(), s.int()])],
    [{ maxMapSize: 1 }, 'a2616101616202', s.struct({ a: s.int(), b: s.int() })],
    [{ maxStringSize: 1 }, '626161', s.text()],
    [{ maxItems: 3 }, '9f0101ff', s.array(s.int())],
  ])('limits hold in read and skipped fields: %j', (options, hex, schema) => {
    for (const outer of [inStruct(schema), s.struct({}), inStruct(s.raw())]) {
      expect(decodeError(outer, `a16161${hex}`, createCodec(options)).name).toBe('LimitError');
    }
  });
});
