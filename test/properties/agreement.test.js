import * as core from '@cborkit/core';
import { Tokenizer } from '@cborkit/raw';
import * as s from '@cborkit/schema';
import { compile } from '@cborkit/schema/compile';
import { StreamReader } from '@cborkit/stream';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { withoutFastPrimitives } from '#test/portable';
import { commonValue, coreValue, forAll, forAllAsync } from './arbitraries.js';
import { codecs } from './codecs.js';
import { assertSame, outcome, outcomeOf } from './outcomes.js';
import { damaged } from './spell.js';

const portable = await withoutFastPrimitives(vi, () => import('@cborkit/core'));
const first = (decoder, bytes) => outcome(() => decoder.decodeFirst(bytes).value);
const someBytes = (values) => damaged(values).filter((bytes) => bytes.length);

test.each(['core', 'standard', 'textTags', 'bytewise', 'kubernetes'])(
  'the stream reader agrees with the decoder (%s)',
  async (name) => {
    const codec = codecs[name]();
    await forAllAsync([someBytes(), fc.integer({ min: 1, max: 40 })], async (bytes, size) => {
      const chunks = [];
      for (let at = 0; at < bytes.length; at += size) chunks.push(bytes.subarray(at, at + size));
      assertSame(await outcomeOf(new StreamReader(chunks, codec).read()), first(codec, bytes));
    });
  },
);

/** The next item, put together from tokens, with each map as a `Map`. */
function fromTokens(tokens) {
  const type = tokens.next();
  const { argument, info } = tokens;
  if (type === 'simple') return new core.Simple(argument);
  if (info !== 31 && !['array', 'map', 'tag'].includes(type)) return tokens.value();
  const parts = [];
  while (tokens.peek() !== 'end') parts.push(fromTokens(tokens));
  tokens.next();
  if (type === 'tag') return new core.Tagged(argument, parts[0]);
  if (type === 'text') return parts.join('');
  if (type === 'bytes') return new Uint8Array(Buffer.concat(parts));
  return type === 'array'
    ? parts
    : new Map(parts.flatMap((key, at) => (at % 2 ? [] : [[key, parts[at + 1]]])));
}

test('the tokenizer agrees with the decoder', () => {
  // The tokenizer has no limits on size.
  const sizes = {
    maxArrayLength: Infinity,
    maxMapSize: Infinity,
    maxStringSize: Infinity,
    maxItems: Infinity,
  };
  const decoder = core.createDecoder({ maps: 'map', ...sizes });
  forAll(
    [someBytes()],
    (bytes) => {
      const expected = first(decoder, bytes);
      fc.pre(expected.code !== 'duplicate-key');
      const found = outcome(() => fromTokens(new Tokenizer(bytes)));
      if ('value' in expected) return assertSame(found, expected);
      // The decoder checks a chunked string's form before its text, and the tokenizer goes chunk by chunk.
      if (found.code === 'invalid-utf8') return;
      assertSame([found.code, found.offset], [expected.code, expected.offset]);
    },
    1500,
  );
});

const Common = s.union([
  s.null(),
  s.boolean(),
  s.anyInt(),
  s.number(),
  s.text(),
  s.array(s.lazy(() => Common)),
  s.record(s.lazy(() => Common)),
]);

test.each([
  ['bound', s.bind],
  ['compiled', compile],
])('a %s schema agrees with the decoder on whatever fits it', (_, bind) => {
  const schema = bind(Common);
  const fits = (value) => !Common['~standard'].validate(value).issues;
  forAll(
    [damaged(commonValue)],
    (bytes) => {
      const [found, expected] = [first(schema, bytes), first(core, bytes)];
      if (found.code !== 'type-mismatch') assertSame(found, expected);
      else expect('value' in expected && fits(expected.value)).toBe(false);
    },
    1000,
  );
});

test.each(['core', 'standard', 'bytewise'])(
  'a field that a schema skips fails as in the decoder (%s)',
  (name) => {
    const codec = codecs[name]();
    const schemas = [s.bind, compile].map((bind) => bind(s.struct({}), codec));
    forAll([damaged()], (item) => {
      const bytes = Uint8Array.of(0xa1, 0x61, 0x78, ...item);
      const expected = first(codec, bytes);
      for (const schema of schemas)
        assertSame(first(schema, bytes), 'value' in expected ? { value: {} } : expected);
    });
  },
);

test.each([{}, { invalidText: 'replace', duplicateKeys: 'first' }])(
  'the portable paths agree with the fast ones, on short and long input (%o)',
  (options) => {
    const [fast, plain] = [core, portable].map(({ createCodec }) => createCodec(options));
    // The two copies have classes of their own, so results are compared as bytes.
    const rewritten = (codec, bytes) => {
      const { path, ...answer } = outcome(() => codec.encode(codec.decodeFirst(bytes).value));
      return { ...answer, depth: path?.length };
    };
    forAll(
      [damaged(coreValue), fc.constantFrom(0, 500, 1020)],
      (item, padding) => {
        const bytes = Uint8Array.of(0x83, ...core.encode('a'), ...core.encode('.'.repeat(padding)), ...item);
        assertSame(rewritten(plain, bytes), rewritten(fast, bytes));
      },
      1000,
    );
  },
);
