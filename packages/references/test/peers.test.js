import { spawnSync } from 'node:child_process';
import { createCodec } from '@cborkit/core';
import { sharedValues, stringRefs } from '@cborkit/references';
import { standardTags } from '@cborkit/tags';
import { Encoder } from 'cbor-x';
import { describe, expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';
import { describeData, missingSuite } from '#test/data';

const codecOf = (...extensions) => createCodec({ extensions: [extensions, standardTags()] });
const codec = codecOf(sharedValues(), stringRefs());

function graph() {
  const address = { street: 'Main Street', tags: ['home', 'home'] };
  const root = { people: ['Ada', 'Ada', 'Bob'].map((name) => ({ name, address })) };
  root.people[0].root = root;
  return root;
}

function expectGraph(value) {
  expect(value).toEqual(graph());
  expect(value.people[0].root).toBe(value);
  expect(value.people[2].address).toBe(value.people[1].address);
}

test('shared values go to and from cbor-x', () => {
  const peer = new Encoder({ structuredClone: true, useRecords: false });
  expectGraph(codec.decode(peer.encode(graph())));
  expectGraph(peer.decode(codecOf(sharedValues()).encode(graph())));
});

describeData('references', 'the cases of cbor2 and Jackson', ({ text }) => {
  const cases = ['python-cbor2', 'jackson'].flatMap((folder) => JSON.parse(text(`${folder}/cases.json`)));

  test.each(cases)('$name', ({ hex, fail }) => {
    if (fail) expect(['bad-reference', 'cycle']).toContain(thrown(() => codec.decode(fromHex(hex))).code);
    else {
      const value = codec.decode(fromHex(hex));
      expect(codec.decode(codec.encode(value))).toEqual(value);
    }
  });

  const written = cases.filter(({ name }) => /^test_(string_ref|encode_stringrefs_(?!datetime))/.test(name));
  test.each(written)('$name is written alike', ({ hex }) => {
    expect(toHex(codec.encode(codec.decode(fromHex(hex))))).toBe(hex);
  });

  test('a bignum behind a reference', () => {
    const { hex } = cases.find(({ name }) => name === '_nestedTagBytes');
    expect(codec.decode(fromHex(hex))).toEqual([0x1234567890, 0x9876543210, 0x1234567890]);
  });
});

/** Has cbor2 read the bytes, and write the value with the given options. */
function throughPython(bytes, options) {
  const program = `import cbor2, sys; sys.stdout.buffer.write(cbor2.dumps(cbor2.loads(sys.stdin.buffer.read()), ${options}))`;
  const { status, stdout } = spawnSync(process.env.PYTHON ?? '/usr/bin/python3', ['-c', program], {
    input: bytes,
    maxBuffer: 1e8,
  });
  return status === 0 ? new Uint8Array(stdout) : undefined;
}

if (!throughPython(Uint8Array.of(0), '')) missingSuite('cbor2', 'no Python with cbor2');
else {
  describe('cbor2', () => {
    test.each(['value_sharing=True', 'value_sharing=True, string_referencing=True'])(
      'a graph, with %s',
      (options) => {
        expectGraph(codec.decode(throughPython(codec.encode(graph()), options)));
      },
    );

    test('gives strings the same indexes', () => {
      const names = Array.from({ length: 90_000 }, (_, index) => `${index}`.padStart(2 + (index % 7), '0'));
      const bytes = codec.encode([names, [...names], { [names[30]]: 2n ** 70n, big: 2n ** 70n }]);
      expect(toHex(throughPython(bytes, 'string_referencing=True')) === toHex(bytes)).toBe(true);
    });
  });
}
