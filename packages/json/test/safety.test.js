// The bridge must refuse what the decoder refuses, and never print an index as if it were data.
import { createCodec, decode, encode, Float, Tagged } from '@cborkit/core';
import { lookAhead, readAt, wrapRead, wrapWrite } from '@cborkit/core/kit';
import {
  cborToJson,
  cborToJsonLines,
  decodeJson,
  encodeJson,
  fromJson,
  jsonForms,
  jsonLinesToCbor,
  jsonToCbor,
  toJson,
  toJsonValue,
} from '@cborkit/json';
import * as s from '@cborkit/schema';
import { decimalsAsNumbers, standardTags } from '@cborkit/tags';
import { textTags } from '@cborkit/text-tags';
import { describe, expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

const bytesOf = (hex) => fromHex(hex.replaceAll(' ', ''));
const using = (...extensions) => ({ codec: createCodec({ extensions }) });

describe('keys that the decoder takes for equal', () => {
  const maps = [
    ['an integer and a float', 'a2 01 26 f93c00 27', '1'],
    ['a float and an integer', 'a2 f93c00 26 01 27', '1.0'],
    ['the two zeros', 'a2 00 26 f98000 27', '0'],
    ['two widths', 'a2 01 26 1801 27', '1'],
    ['two NaNs', 'a2 f97e00 26 fa7fc00000 27', 'null'],
    ['whole and chunked text', 'a2 6161 26 7f6161ff 27', 'a'],
    ['whole and chunked bytes', 'a2 5f41ffff 26 41ff 27', '_w'],
    ['two arrays', 'a2 8101 26 9f01ff 27', '[1]'],
    ['maps in two orders', 'a2 a201020304 26 a203040102 27', '{"1":2,"3":4}'],
  ];

  test.each(maps)('%s give its error', (_, hex) => {
    const bytes = bytesOf(`81 ${hex}`);
    const { name, code, message, offset, path } = thrown(() => decode(bytes));
    expect(code).toBe('duplicate-key');
    expect(thrown(() => cborToJson(bytes))).toMatchObject({ name, code, message, offset, path });
  });

  test.each(maps)('%s keep the first key, and the value that is asked for', (_, hex, key) => {
    expect(cborToJson(bytesOf(hex), { duplicateKeys: 'first' })).toBe(JSON.stringify({ [key]: -7 }));
    expect(cborToJson(bytesOf(hex), { duplicateKeys: 'last' })).toBe(JSON.stringify({ [key]: -8 }));
  });

  test('are told apart where the codec tells them apart', () => {
    const codec = createCodec({ floats: 'boxed' });
    expect(cborToJson(bytesOf(maps[0][1]), { codec })).toBe('{"1":-7,"1.0":-8}');
  });
});

describe('a tag that holds an index', () => {
  test.each([
    ['d901008263616263d81900', 'stringRefs() of @cborkit/references'],
    ['d81c82d81c8101d81d01', 'sharedValues() of @cborkit/references'],
    ['a1d81d0000', 'sharedValues()'],
    ['d9dfff8319e00081616101', 'records() of @cborkit/records'],
    ['d9e0ff8101', 'records()'],
  ])('%s names the extension to add', (hex, remedy) => {
    for (const unknownTags of ['keep', 'unwrap']) {
      for (const convert of [cborToJson, cborToJsonLines]) {
        const error = thrown(() => convert(fromHex(hex), { codec: createCodec({ unknownTags }) }));
        expect(error.code).toBe('unresolved-reference');
        expect(error.message).toContain(remedy);
      }
    }
  });

  test('is refused in a value, and where its extension only decodes it', () => {
    expect(thrown(() => encodeJson(new Tagged(29, 0))).code).toBe('unresolved-reference');
    const options = using({ name: 'own', tags: [{ tag: 29, read: (reader) => reader.value() }] });
    expect(thrown(() => cborToJson(fromHex('d81d00'), options)).code).toBe('unresolved-reference');
  });

  test('is printed as what the reference hook leads to', () => {
    const reference = (reader) => (read) => reader.tag() && readAt(reader, reader.integer(), read);
    const options = using({ name: 'offsets', read: { reference } });
    expect(cborToJson(bytesOf('82 8101 d81d01'), options)).toBe('[[1],[1]]');
    expect(thrown(() => cborToJson(bytesOf('81 d81d00'), options)).code).toBe('max-depth');
  });
});

test('an extension gives its tag a form of its own', () => {
  const named = (reader, json) => {
    if (lookAhead(reader, () => reader.head()) !== 7) return false;
    reader.tag();
    json.object(['seven']);
    return true;
  };
  const options = using({ name: 'seven', provides: [jsonForms.of(named)] });
  expect(cborToJson(bytesOf('82 c7c701 c602'), options)).toBe('[{"seven":{"seven":1}},2]');
});

describe('maxMemory', () => {
  const codec = createCodec({ maxMemory: 10_000 });

  test('counts the JSON, and nothing that has been printed', () => {
    const fitting = Array(1000).fill(new Uint8Array());
    expect(thrown(() => codec.decode(encode(fitting))).code).toBe('max-memory');
    expect(cborToJson(encode(fitting), { codec })).toHaveLength(3001);
    expect(thrown(() => cborToJson(encode('\0'.repeat(2000)), { codec })).code).toBe('max-memory');
  });

  test('counts all the lines of a sequence together', () => {
    expect(cborToJsonLines(new Uint8Array(1000), { codec })).toBe('0\n'.repeat(1000));
    expect(thrown(() => cborToJsonLines(new Uint8Array(5000), { codec })).code).toBe('max-memory');
  });
});

test('context is empty for each line, and sequence lasts', () => {
  const seen = [];
  const note = (_, { context, sequence }) => {
    seen.push([context.isSet, sequence.isSet]);
    context.isSet = sequence.isSet = true;
  };
  const options = using({
    name: 'notes',
    read: { checkFloat: (_, width, reader) => note(width, reader) },
    write: { checkFloat: note },
  });
  cborToJsonLines(jsonLinesToCbor('1.5\n1.5', options), options);
  const lines = [
    [undefined, undefined],
    [undefined, true],
  ];
  expect(seen).toEqual([...lines, ...lines]);
});

test('a decimal is a number where the codec reads it as one', () => {
  const bytes = bytesOf('82 c4822018e7 d9010281c4822018e7');
  expect(cborToJson(bytes, using(standardTags()))).toBe('[[-1,231],[[-1,231]]]');
  expect(cborToJson(bytes, using(decimalsAsNumbers()))).toBe('[23.1,[23.1]]');
  expect(cborToJson(fromHex('c4822018e7'), { ...using(decimalsAsNumbers()), strict: true })).toBe('23.1');
});

test('keys that the codec renames are renamed in both directions', () => {
  const options = using({
    name: 'labels',
    provides: [
      wrapRead({ key: (next) => (key, reader) => (key === 0 ? 'n' : next(key, reader)) }),
      wrapWrite({ key: (next) => (key, writer) => (key === 'n' ? writer.number(0) : next(key, writer)) }),
    ],
  });
  expect(toHex(jsonToCbor('{"n":1,"a":2}', options))).toBe('a20001616102');
  expect(cborToJson(fromHex('a20001616102'), { ...options, strict: true })).toBe('{"n":1,"a":2}');
  expect(decodeJson(encodeJson({ n: 1 }, options), options)).toEqual({ n: 1 });
  expect(thrown(() => cborToJson(bytesOf('a2 0001 616e02'), options)).code).toBe('duplicate-key');
});

test('with strict, a schema refuses a value that it would not read back', () => {
  const options = { codec: s.bind(s.array(s.union([s.text(), s.bytes()]))), strict: true };
  for (const convert of [encodeJson, toJsonValue]) {
    expect(thrown(() => convert([Uint8Array.of(1)], options)).code).toBe('not-json');
  }
  expect(encodeJson(['AQ'], options)).toBe('["AQ"]');
  expect(encodeJson([Uint8Array.of(1)], { ...options, strict: false })).toBe('["AQ"]');
});

test('the facets are set only while values go through JSON', () => {
  const seen = [];
  const options = using({
    name: 'asks',
    read: { float: (reader) => seen.push(typeof reader.config.facet(fromJson)?.bytes) && reader.float() },
    types: [
      { class: Float, write: (_, writer) => seen.push(writer.config.facet(toJson)) && writer.float(1.5) },
    ],
  });
  decodeJson(encodeJson(new Float(1), { ...options, strict: true }), options);
  options.codec.decode(options.codec.encode(new Float(1)));
  expect(seen).toEqual([{ strict: true }, 'function', undefined, 'undefined']);
});

test('bytes inside a set are spelled where strings are written as bytes', () => {
  const options = using(standardTags(), textTags({ stringsAsBytes: true, encodeBytesAs: 'base64' }));
  expect(encodeJson(new Set(['a', Uint8Array.of(0xff)]), options)).toBe('["a","/w=="]');
});

test('a long byte string is spelled in one piece', () => {
  const bytes = Uint8Array.from({ length: 40_001 }, (_, index) => index * 7);
  expect(cborToJson(encode(new Tagged(22, bytes)))).toBe(`"${Buffer.from(bytes).toString('base64')}"`);
});
