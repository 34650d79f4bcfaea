// Ordinary extensions, written with nothing but what docs/extensions.md describes.
import { createCodec, decode, InvalidError, Reader, Tagged } from '@cborkit/core';
import { Cost, lookAhead, Major, readAt, toHex, wrapRead, wrapWrite } from '@cborkit/core/kit';
import { deterministic } from '@cborkit/deterministic';
import { cborToJson } from '@cborkit/json';
import * as shipped from '@cborkit/references';
import * as s from '@cborkit/schema';
import { standardTags } from '@cborkit/tags';
import { expect, test } from 'vitest';
import { fromHex, thrown } from '#test/bytes';

const using = (...extensions) => createCodec({ extensions });
const wrapping = (name, read, write) => ({ name, provides: [wrapRead(read), wrapWrite(write)] });

const renaming = (name, toKey, toName) =>
  wrapping(
    name,
    { key: (next) => (key, reader) => toName(next(key, reader)) },
    {
      key: (next) => (property, writer) => {
        const key = toKey(property);
        if (typeof key === 'string') next(key, writer);
        else writer.integer(key);
      },
    },
  );

const camelCase = renaming(
  'camelCase',
  (name) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
  (key) => (typeof key === 'string' ? key.replace(/_([a-z])/g, (_, letter) => letter.toUpperCase()) : key),
);

const labels = new Map(Object.entries({ bn: -2, n: 0, v: 2 }));
const senml = renaming(
  'senml',
  (name) => labels.get(name) ?? name,
  (key) => [...labels].find(([, label]) => label === key)?.[0] ?? key,
);

const viaToJSON = (next) => (value, writer) =>
  typeof value.toJSON === 'function' ? writer.value(value.toJSON()) : next(value, writer);
const toJSON = wrapping('toJSON', {}, { object: viaToJSON, fallback: viaToJSON });

const instances = wrapping(
  'instances',
  {},
  {
    fallback: (next) => (value, writer) =>
      typeof value === 'object' ? writer.value({ ...value }) : next(value, writer),
  },
);

const reviver = (revive) =>
  wrapping(
    'reviver',
    {
      entry: (next) => (value, key, container, reader) => revive(key, next(value, key, container, reader)),
      value: (next) => (reader) => (reader.depth ? next(reader) : revive('', next(reader))),
    },
    {},
  );

function replacer(replace) {
  const entriesOf = (object) => Object.entries(object).map(([key, value]) => [key, replace(key, value)]);
  return wrapping(
    'replacer',
    {},
    {
      object: (next) => (object, writer) =>
        next(Object.fromEntries(entriesOf(object).filter(([, value]) => value !== undefined)), writer),
      array: (next) => (array, writer) =>
        next(
          entriesOf(array).map(([, value]) => value),
          writer,
        ),
    },
  );
}

const listIn = ({ context }, name) => (context[name] ??= []);
const failReference = (reader) => reader.fail(InvalidError, 'bad-reference', 'nothing has this index');

function readShareable(reader) {
  reader.charge(Cost.Box);
  const slot = { depth: reader.depth, value: undefined };
  listIn(reader, 'shared').push(slot);
  listIn(reader, 'unfinished').push(slot);
  slot.value = reader.value();
  listIn(reader, 'unfinished').pop();
  return slot.value;
}

const readShared = (reader) =>
  (listIn(reader, 'shared').at(reader.expect(Major.Unsigned)) ?? failReference(reader)).value;

const sharedValues = {
  ...wrapping(
    'sharedValues',
    {
      open: (next) => (container, reader) => {
        const slot = listIn(reader, 'unfinished').at(-1);
        if (slot && reader.depth === slot.depth + (container instanceof Tagged ? 0 : 1))
          slot.value = container;
        next(container, reader);
      },
    },
    {
      value: (next) => (value, writer) => {
        if (typeof value !== 'object' || !value || writer.isMovable) return next(value, writer);
        const seen = listIn(writer, 'shared');
        if (seen.includes(value)) return writer.tagged(29, seen.indexOf(value));
        seen.push(value);
        writer.tag(28);
        writer.enter();
        next(value, writer);
        writer.leave();
      },
    },
  ),
  tags: [
    { tag: 28, read: readShareable },
    { tag: 29, read: readShared },
  ],
};

// The rule for the first 24 strings, which is all that these tests need.
const isIndexed = (length) => length >= 3;

function readString(reader, read) {
  const start = listIn(reader, 'strings').at(reader.expect(Major.Unsigned));
  return readAt(reader, start ?? failReference(reader), read);
}

function writeWithReferences(bytes, writer) {
  const reader = new Reader(createCodec().config, bytes);
  const strings = [];
  while (reader.offset < bytes.length) {
    const length = reader.head();
    const isString = reader.major === Major.Bytes || reader.major === Major.Text;
    if (isString) reader.take(length);
    const piece = reader.slice(reader.start, reader.offset);
    const index = strings.indexOf(toHex(piece));
    if (index >= 0) writer.tagged(25, index);
    else writer.raw(piece);
    if (index < 0 && isString && isIndexed(length)) strings.push(toHex(piece));
  }
}

const stringRefs = {
  ...wrapping(
    'stringRefs',
    {
      string: (next) => (value, reader) => {
        const starts = listIn(reader, 'strings');
        const isNew = !starts.length || reader.start > starts.at(-1);
        if (isNew && isIndexed(reader.offset - reader.start - 1)) starts.push(reader.start);
        next(value, reader);
      },
      reference: (next) => (reader, isOptional) => {
        if (lookAhead(reader, () => reader.tag()) !== 25) return next(reader, isOptional);
        return (read) => {
          reader.tag();
          return readString(reader, read);
        };
      },
    },
    {
      item: (next) => (value, writer, write) => {
        const start = writer.offset;
        next(value, writer, write);
        const bytes = writer.output.slice(start, writer.offset);
        writer.offset = start;
        writer.tag(256);
        writeWithReferences(bytes, writer);
      },
    },
  ),
  tags: [
    { tag: 256, context: 'stringNamespace' },
    { tag: 25, read: (reader) => readString(reader, () => reader.value()) },
  ],
};

test('camelCase keys are sorted as they are on the wire, and collide when they become equal', () => {
  const codec = using(camelCase, deterministic());
  const value = { aB: [{ innerKey: 1 }], zz: 2 };
  expect(JSON.stringify(decode(codec.encode(value)))).toBe('{"zz":2,"a_b":[{"inner_key":1}]}');
  expect(codec.decode(codec.encode(value))).toEqual(value);
  expect(thrown(() => codec.encode({ aB: 1, a_b: 2 })).code).toBe('duplicate-key');
  expect(thrown(() => codec.decode(using().encode({ aB: 1, a_b: 2 }))).code).toBe('duplicate-key');
});

test('SenML labels come back as a plain object', () => {
  const codec = using(senml, camelCase);
  const value = [{ bn: 'a', v: 1, myUnit: 2 }];
  expect(toHex(codec.encode(value))).toBe('81a32161610201676d795f756e697402');
  expect(codec.decode(codec.encode(value))).toStrictEqual(value);
});

test('toJSON and instances leave mapped types alone', () => {
  class Price {
    toJSON = () => '1 EUR';
  }
  class Item {
    price = new Price();
    added = new Date(0);
    note = { toJSON: () => 'plain' };
  }
  const codec = using(toJSON, instances, standardTags());
  expect(codec.decode(codec.encode(new Item()))).toStrictEqual({
    price: '1 EUR',
    added: new Date(0),
    note: 'plain',
  });
  expect(thrown(() => codec.encode([() => {}])).code).toBe('unmapped');
});

test('a reviver is called as JSON.parse calls it', () => {
  const value = { a: [1, { b: 2 }], c: 3 };
  const calls = [[], []];
  const [ours, json] = calls.map((keys) => (key, each) => {
    keys.push(`${key}`);
    return typeof each === 'number' ? -each : each;
  });
  expect(using(reviver(ours)).decode(using().encode(value))).toEqual(JSON.parse(JSON.stringify(value), json));
  expect(calls[0]).toEqual(calls[1]);
});

test('a replacer changes and leaves out values', () => {
  const replace = (key, value) =>
    key === 'secret' ? undefined : typeof value === 'number' ? value + 1 : value;
  const value = { secret: 1, list: [1, { secret: 2, kept: 3 }] };
  expect(decode(using(replacer(replace)).encode(value))).toEqual({ list: [2, { kept: 4 }] });
});

test('shared values keep cycles, agree with the shipped extension, and start afresh for each item', () => {
  const [ours, theirs] = [using(sharedValues), using(shipped.sharedValues())];
  const value = { list: [], table: new Map(), tagged: new Tagged(9, []) };
  value.list.push(value, value.list);
  value.table.set(1, value.table);
  value.tagged.value.push(value.tagged);
  for (const copy of [ours, theirs].flatMap((one) =>
    [ours, theirs].map((other) => other.decode(one.encode(value))),
  )) {
    expect(copy.list[0]).toBe(copy);
    expect(copy.list[1]).toBe(copy.list);
    expect(copy.table.get(1)).toBe(copy.table);
    expect(copy.tagged.value[0]).toBe(copy.tagged);
  }
  expect(ours.decode(fromHex('82 d81c6141 d81d00'))).toEqual(['A', 'A']);
  expect(ours.decode(fromHex('82 d81c6142 d81d00'))).toEqual(['B', 'B']);
});

test('string references reach keys, tags, schemas and JSON, and agree with the shipped extension', () => {
  const [ours, theirs] = [stringRefs, shipped.stringRefs()].map((extension) =>
    using(extension, standardTags()),
  );
  const value = [1, 2].map(() => ({ name: 'first', size: 2n ** 70n }));
  const bytes = ours.encode(value);
  expect(bytes).toEqual(theirs.encode(value));
  expect([ours.decode(bytes), ours.decode(bytes)]).toEqual([value, value]);
  expect(s.bind(s.array(s.struct({ name: s.text(), size: s.anyInt() })), ours).decode(bytes)).toEqual(value);
  expect(cborToJson(bytes, { codec: ours })).toBe(cborToJson(using(standardTags()).encode(value)));
});

test('all of them work in one codec', () => {
  class User {
    firstName = 'first';
    secret = 'first';
    reading = { n: 'first', v: { toJSON: () => 2 } };
  }
  const hide = replacer((key, value) => (key === 'secret' ? undefined : value));
  const double = reviver((key, value) => (key === 'v' ? value * 2 : value));
  const codec = using(
    stringRefs,
    sharedValues,
    toJSON,
    hide,
    instances,
    double,
    senml,
    camelCase,
    deterministic({ check: false }),
  );
  const user = new User();
  const [first, second] = codec.decode(codec.encode([user, user]));
  expect(first).toStrictEqual({ firstName: 'first', reading: { n: 'first', v: 4 } });
  expect(second).toBe(first);
});
