import { createCodec, decode, encode, Tagged, writeSelf } from '@cborkit/core';
import { wrapRead, wrapWrite } from '@cborkit/core/kit';
import { expect, test, vi } from 'vitest';
import { fromHex, thrown } from '#test/bytes';

const using = (...extensions) => createCodec({ extensions });
const providing = (...provides) => ({ name: 'wrapper', provides });

/** Three wrappers of one hook, the last of them added in `extend`, that note when they start and end. */
function traced(wrap, hook) {
  const trace = [];
  const [a, b, c] = [...'abc'].map((name) => {
    const wrapper =
      (next) =>
      (...given) => {
        trace.push(name);
        const result = next(...given);
        trace.push(name.toUpperCase());
        return result;
      };
    return providing(wrap({ [hook]: wrapper }));
  });
  return { codec: using(a, [b]).extend({ extensions: [c] }), trace };
}

test.each([
  ['item', [1]],
  ['value', [1]],
  ['float', [1.5]],
  ['bytes', [Uint8Array.of(1)]],
  ['map', [{ a: 1 }]],
  ['key', { a: 1 }],
  ['entry', { a: 1 }],
  ['open', new Tagged(9, 1)],
  ['string', ['a']],
])('the first read wrapper of %s is asked first, and the default comes last', (hook, value) => {
  const { codec, trace } = traced(wrapRead, hook);
  expect([codec.decode(encode(value)), codec.decode(encode(value))]).toStrictEqual([value, value]);
  expect(trace.join('')).toBe('abcCBA'.repeat(2));
});

test.each([
  ['item', [1]],
  ['value', 1],
  ['float', [1.5]],
  ['text', ['a']],
  ['text', { a: 1 }],
  ['key', { a: 'b' }],
  ['key', new Map([['a', 1]])],
  ['bytes', [Uint8Array.of(1)]],
  ['object', [{ a: 1 }]],
  ['array', { a: [1] }],
  ['map', [new Map([[1, 2]])]],
])('the first write wrapper of %s is asked first, and the default comes last', (hook, value) => {
  const { codec, trace } = traced(wrapWrite, hook);
  expect([codec.encode(value), codec.encode(value)]).toEqual([encode(value), encode(value)]);
  expect(trace.join('')).toBe('abcCBA'.repeat(2));
});

test("a hook's owner ends the chain, wherever it is listed", () => {
  const owner = { name: 'owner', write: { text: (text, writer) => writer.plainText(`${text}!`) } };
  const wrapper = providing(wrapWrite({ text: (next) => (text, writer) => next(`${text}?`, writer) }));
  expect([using(owner, wrapper), using(wrapper, owner)].map((codec) => decode(codec.encode('a')))).toEqual([
    'a?!',
    'a?!',
  ]);
});

test('a wrapper is made once for each codec, and changes no other', () => {
  const wrapper = vi.fn(() => (reader) => -reader.integer());
  const base = using();
  const codec = base.extend({ extensions: [providing(wrapRead({ value: wrapper }))] });
  expect([codec, base, codec].map((each) => each.decode(fromHex('01')))).toEqual([-1, 1, -1]);
  expect(wrapper).toHaveBeenCalledExactlyOnceWith(expect.any(Function), codec.config);
});

test('a value is offered to the value hook, tests, its class, its own method and the fallback, in that order', () => {
  class Thing {}
  const writing = (text) => (_, writer) => writer.plainText(text);
  const steps = [
    providing(wrapWrite({ fallback: () => writing('fallback') })),
    { name: 'class', types: [{ class: Thing, write: writing('class') }] },
    { name: 'test', types: [{ test: () => true, write: writing('test') }] },
    providing(wrapWrite({ value: () => writing('value') })),
  ];
  const own = Object.assign(new Thing(), { [writeSelf]: (writer) => writer.plainText('own') });
  const written = (value, count) => decode(using(steps.slice(0, count)).encode(value));
  expect([4, 3, 2, 1].map((count) => written(own, count))).toEqual(['value', 'test', 'class', 'own']);
  expect(written(new Thing(), 1)).toBe('fallback');
  expect(thrown(() => traced(wrapWrite, 'fallback').codec.encode(new Thing())).code).toBe('unmapped');
});

test('open sees an object again when it becomes a Map', () => {
  const seen = [];
  const open = () => (container, reader) => seen.push([container.constructor, reader.depth]);
  using(providing(wrapRead({ open }))).decode(fromHex('81 a2 616101 0202'));
  expect(seen).toEqual([
    [Array, 1],
    [Object, 2],
    [Map, 2],
  ]);
});

test.each([
  ['unknown-option', () => wrapRead({ checkText: () => () => {} })],
  ['unknown-option', () => wrapWrite({ prefix: () => () => {} })],
  ['invalid-option', () => wrapWrite({ text: 'upper' })],
])('a wrapper that would never run is a ConfigError: %s', (code, make) => {
  expect(thrown(make)).toMatchObject({ name: 'ConfigError', code });
});
