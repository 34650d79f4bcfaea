import { ConfigError, defineTag, EncodeError, InvalidError, LimitError } from '@cborkit/core';
import { checkExtension, extensionChecks } from '@cborkit/testkit';
import { describe, expect, test } from 'vitest';
import { thrown } from '#test/bytes';

class Label {
  constructor(text, mark) {
    this.text = text;
    this.mark = mark;
  }
}

function readLabel(reader) {
  if (reader.array() !== 2) reader.fail(InvalidError, 'bad-label', 'expected two elements');
  const label = new Label(reader.text(), reader.bytes());
  reader.leave();
  return label;
}

function writeLabel(label, writer) {
  if (typeof label.text !== 'string') writer.fail(EncodeError, 'bad-label', 'expected text');
  writer.tag(200);
  writer.array(2);
  writer.text(label.text);
  writer.bytes(label.mark);
  writer.leave();
}

const labels = ({ read = readLabel, write = writeLabel, ...rest } = {}) => ({
  name: 'labels',
  tags: [{ tag: 200, read }],
  types: [{ class: Label, write }],
  ...rest,
});

const specOf = (fault, more) => ({
  extension: () => labels(fault),
  examples: [
    { value: new Label('a', Uint8Array.of(1, 2)), hex: 'd8c8 82 6161 420102' },
    { value: new Label('bc', Uint8Array.of(3, 4)), hex: 'D8C8 82 626263 420304' },
  ],
  refuses: [
    { hex: 'd8c880', error: InvalidError, code: 'bad-label' },
    { value: new Label(1), error: EncodeError },
  ],
  ...more,
});

const runCheck = (name, spec) =>
  extensionChecks(spec)
    .find((check) => check.name === name)
    .run();

const afterRead = (change) => ({ read: (reader) => change(readLabel(reader), reader) });
const afterWrite = (change) => ({
  write(label, writer) {
    writeLabel(label, writer);
    change(label, writer);
  },
});
const onError = (recover) => ({
  read(reader) {
    try {
      return readLabel(reader);
    } catch (error) {
      return recover(error);
    }
  },
});
const readWith = (readMark) => ({
  read(reader) {
    reader.array();
    const label = new Label(reader.text(), readMark(reader));
    reader.leave();
    return label;
  },
});

class Secret {
  #number;
  constructor(number) {
    this.#number = number;
  }
  reveal() {
    return this.#number;
  }
}

// For each check: a fault, the spec of an extension that has it, and what the report must say.
const faults = {
  'round trips': [
    ['writes other bytes', () => specOf({ write: (_, writer) => writer.tagged(200, 0) }), /gave d8c800, not/],
    ['loses the class', () => specOf(afterRead((label) => ({ ...label }))), /decoding d8c8.* not Label/],
    [
      'loses a private field',
      () => ({
        extension: () =>
          defineTag({
            tag: 7,
            class: Secret,
            encode: (value) => value.reveal(),
            decode: () => new Secret(0),
          }),
        examples: [{ value: new Secret(5), hex: 'c705' }],
      }),
      /encoding what c705 decodes to gave c700/,
    ],
  ],
  'one item': [
    ['writes two items', () => specOf(afterWrite((_, writer) => writer.value(0))), /as one item threw/],
    ['leaves a written level open', () => specOf(afterWrite((_, writer) => writer.enter())), /depth at 1/],
    ['stops early', () => specOf(readWith(() => null)), /took 5 bytes, not 8/],
    [
      'leaves a read level open',
      () => specOf({ read: (reader) => reader.array() && new Label(reader.text(), reader.bytes()) }),
      /depth at 1/,
    ],
    [
      'leaves its context set',
      () => specOf(afterRead((label, reader) => Object.assign(reader.context, { label: 1 }) && label)),
      /left context.label set/,
    ],
    [
      'assumes that it ends the input',
      () => specOf(afterRead((label, reader) => new Label(label.text, reader.input.slice(6)))),
      /at offset 0 of a sequence gave/,
    ],
  ],
  'wrong content': [
    ['accepts a listed input', () => specOf(onError(() => null)), /d8c880 gave null, not an error/],
    ['accepts a listed value', () => specOf({ write: (_, writer) => writer.value(0) }), /not an error/],
    [
      'throws another class',
      () => specOf({}, { refuses: [{ hex: 'd8c880', error: LimitError }] }),
      /not Limit/,
    ],
    [
      'throws another code',
      () => specOf({}, { refuses: [{ hex: 'd8c880', error: InvalidError, code: 'other' }] }),
      /code bad-label, not other/,
    ],
    [
      'takes its content on trust',
      () => specOf({ read: (reader) => new Label(...reader.value()) }, { refuses: [] }),
      /a byte string under tag 200/,
    ],
  ],
  'cut-off input': [
    ['swallows the error', () => specOf(onError(() => null)), /first 2 bytes .* gave null/],
    [
      'replaces the error',
      () =>
        specOf(
          onError(() => {
            throw new Error('bad label');
          }),
        ),
      /not TruncatedError/,
    ],
    [
      'reads past the end',
      () =>
        specOf(
          readWith((reader) => {
            reader.offset += reader.head() + 1;
            return reader.input.slice(reader.offset - 2, reader.offset);
          }),
        ),
      /first 6 bytes .* not an error/,
    ],
  ],
  conflicts: [
    ['has no name', () => specOf({ name: '' }), /has no name/],
    ['overrides unasked', () => specOf({ overrides: true }), /silently replaces/],
    [
      'claims the tag of a neighbour',
      () => specOf({}, { beside: [defineTag({ name: 'rival', tag: 200, decode: String })] }),
      /labels and rival both claim tag 200/,
    ],
    [
      'works in one order only',
      () =>
        specOf(
          { types: [{ test: (value) => value instanceof Label, write: writeLabel }] },
          { beside: [defineTag({ name: 'greedy', tag: 9, test: () => true, encode: () => 0 })] },
        ),
      /after greedy, encoding/,
    ],
  ],
  'no shared state': [
    ['changes the value', () => specOf(afterWrite((label) => label.mark.reverse())), /changed it to/],
    [
      'changes the input',
      () => specOf(afterRead((label, reader) => reader.input.fill(0) && label)),
      /changed its input/,
    ],
    ['returns a view', () => specOf(readWith((reader) => reader.bytes(true))), /a view of the input/],
    [
      'reuses a result',
      (kept = new Label()) => specOf(afterRead((label) => Object.assign(kept, label))),
      /share the mutable Label/,
    ],
    [
      'reuses a buffer',
      (scratch = new Uint8Array(2)) =>
        specOf(
          readWith((reader) => {
            scratch.set(reader.bytes());
            return scratch.subarray();
          }),
        ),
      /after later calls/,
    ],
    [
      'stays broken after an error',
      (state = { failed: false }) =>
        specOf({
          read(reader) {
            if (state.failed) throw new Error('broken');
            state.failed = true;
            const label = readLabel(reader);
            state.failed = false;
            return label;
          },
        }),
      /was cut off, decoding/,
    ],
    [
      'keeps its options in the module',
      (options = {}) => {
        const make = (suffix) => {
          options.suffix = suffix;
          return labels(afterRead((label) => new Label(label.text + options.suffix, label.mark)));
        };
        return specOf({}, { extension: () => make(''), variants: [() => make('!')] });
      },
      /after another codec was made/,
    ],
    [
      'is not re-entrant',
      (state = {}) =>
        specOf({
          write(label, writer) {
            state.label = label;
            writer.tag(200);
            writer.value([state.label.text, state.label.mark]);
          },
        }),
      /with another call in the middle, encoding/,
    ],
  ],
};

describe('a sound extension passes', () => {
  for (const { name, run } of extensionChecks(specOf())) test(name, () => expect(run).not.toThrow());
});

test('every check is shown to fail', () => {
  expect(extensionChecks(specOf()).map(({ name }) => name)).toEqual(Object.keys(faults));
});

for (const [name, cases] of Object.entries(faults)) {
  describe(`"${name}" fails an extension that`, () => {
    for (const [fault, makeSpec, report] of cases) {
      test(fault, () => expect(() => runCheck(name, makeSpec())).toThrow(report));
    }
  });
}

test.each([
  ['conflicts', specOf({ overrides: true }, { overrides: true })],
  ['wrong content', specOf({ read: (reader) => reader.value() }, { refuses: [], anyContent: [200n] })],
  [
    'no shared state',
    specOf(
      readWith((reader) => reader.bytes()),
      { options: { bytes: 'view' } },
    ),
  ],
])('"%s" allows what the spec declares', (name, spec) => {
  expect(() => runCheck(name, spec)).not.toThrow();
});

test.each([
  [0, -0],
  [1, 1n],
  ['1', 1],
  [{}, new Map()],
  [{}, { a: undefined }],
  [new Date(0), new Date(1)],
  [new URL('urn:a'), new URL('urn:b')],
  [new Set([1]), new Set([2])],
  [new Map([[1, 2]]), new Map([[1, 3]])],
  [Uint8Array.of(1), Int8Array.of(1)],
])('values are compared strictly: %o is not %o', (value, other) => {
  const spec = (result) => ({
    extension: () => defineTag({ tag: 7, decode: () => result }),
    examples: [{ value, hex: 'c700', only: 'decode' }],
  });
  expect(() => runCheck('round trips', spec(value))).not.toThrow();
  expect(() => runCheck('round trips', spec(other))).toThrow(/gave/);
});

test('checkExtension reports every failed check at once', () => {
  expect(() => checkExtension(specOf())).not.toThrow();
  const error = thrown(() => checkExtension(specOf(onError(() => null))));
  expect(error.errors).toHaveLength(2);
  expect(error.message).toMatch(/wrong content: .*\n.*cut-off input: /);
});

test.each([
  { examples: [] },
  { extension: labels() },
  { refuse: [] },
  { examples: [{ value: 1 }] },
  { examples: [{ value: 1, hex: '0' }] },
  { examples: [{ value: 1, hex: '01', only: 'read' }] },
  { refuses: [{ hex: '01' }] },
  { refuses: [{ hex: '01', value: 1, error: InvalidError }] },
])('a spec that would check less than it says is refused: %j', (change) => {
  expect(() => extensionChecks(specOf({}, change))).toThrow(ConfigError);
});
