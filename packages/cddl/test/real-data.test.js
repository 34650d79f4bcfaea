import { parseCddl } from '@cborkit/cddl';
import { createCodec } from '@cborkit/core';
import { bind } from '@cborkit/schema';
import { decodeSequence } from '@cborkit/stream';
import { expect, test } from 'vitest';
import { describeData } from '#test/data';
import { mutate } from '../../../tools/fuzz/mutate.js';
import { randomFor } from '../../../tools/fuzz/random.js';
import { protocolsIn, resolverFor } from './protocols.js';
import { fromHex, verdict } from './support.js';

/** The instances that do not match their schema: the rule that says so, and how the message starts. */
const invalid = {
  // The ledger counts each chunk of a string against the 64 bytes. The schema cannot say that, and its comment admits it.
  'cardano/alonzo23.block': ['bounded_bytes', 'expected 0 to 64 bytes, found 108 bytes'],
  // `ssccert` has the key before the epoch, and the block has the epoch first.
  'cardano/byron3.block': ['pubkey', 'expected bytes, found 155'],
  // `slotDuration` is a `bigint`, and the block has a plain integer.
  'cardano/byron5.block': ['bvermod', 'expected a bignum (tag 2) or a bignum (tag 3), found 20000'],
  // `sscshares` has an array for each address, and the block has a map.
  'cardano/byron6.block': ['sscshares', 'expected an array, found a map'],
  // These are meant to fail: five have a tag that COSE does not have, and one has the tag of COSE_Mac0 on a COSE_Mac.
  'cose/mac0-tests/mac-fail-01.json': ['COSE_Messages', 'expected an array'],
  'cose/sign1-tests/sign-fail-01.json': ['COSE_Messages', 'expected an array'],
  'cose-more/encrypted-tests/enc-fail-01.json': ['COSE_Messages', 'expected an array'],
  'cose-more/enveloped-tests/env-fail-01.json': ['COSE_Messages', 'expected an array'],
  'cose-more/sign-tests/sign-fail-01.json': ['COSE_Messages', 'expected an array'],
  'cose-more/mac-tests/mac-fail-01.json': ['COSE_Mac0', 'expected the end of the array'],
};

// Under `any`, the float 1.0 would otherwise come back as the integer 1.
const keepingFloats = createCodec({ floats: 'boxed' });

const words = '00 17 1818 20 40 4100 60 6161 80 8100 a0 a10000 f4 f6 f7 f93c00 c24101 d9010280'
  .split(' ')
  .map(fromHex);

describeData('', 'real CDDL schemas', (data) => {
  const resolve = resolverFor(data);
  const source = (name) => ({ name, text: data.text(name) });
  const files = data.list('.cddl').filter((name) => name.startsWith('cddl/real'));

  test('every file parses', () => {
    expect(files).toHaveLength(80);
    // A fragment of C2PA may lack a single name, which alone cannot be told from a misspelt one.
    for (const name of files)
      parseCddl(source(name), { resolve, undefinedNames: name.includes('c2pa') ? 'any' : 'refuse' });
    const c2pa = parseCddl(files.filter((name) => name.includes('c2pa')).map(source), { resolve });
    expect(c2pa.rules).toContain('claim-map');
  });

  for (const [protocol, { files: names, instances }] of Object.entries(protocolsIn(data))) {
    const load = () => parseCddl(names.map(source), { resolve });

    test(`${protocol}: ${instances.length} instances validate and come back, or are listed`, () => {
      const spec = load();
      for (const [name, rule, bytes] of instances) {
        expect(verdict(spec, bytes, rule), name).toBe(!invalid[name]);
        if (!invalid[name]) continue;
        const [error] = spec.validate(bytes, { rule }).errors;
        expect([error.rule, error.message.slice(0, invalid[name][1].length)]).toEqual(invalid[name]);
      }
    });

    test(`${protocol}: the validator and the codec agree on mutations`, () => {
      const spec = load();
      const small = instances.filter(([, , bytes]) => bytes.length < 4096);
      const codecs = new Map(small.map(([, rule]) => [rule, bind(spec.schema(rule), keepingFloats)]));
      const verdicts = new Set();
      for (let index = 0; index < Number(process.env.CDDL_MUTATIONS ?? 300) && small.length; index++) {
        const random = randomFor(15, index);
        const [, rule, bytes] = random.pick(small);
        verdicts.add(
          verdict(spec, mutate({ seeds: [bytes], words, isCbor: true }, random), rule, codecs.get(rule)),
        );
      }
      expect(verdicts.size).toBe(small.length ? 2 : 0);
    });
  }

  test('a chunk of blocks is read as a sequence', () => {
    const schemas = ['root = [6, block]', source('cddl/real/cardano/babbage.cddl')];
    const blocks = [...decodeSequence(data.bytes('cardano/01285.chunk'), bind(parseCddl(schemas).schema()))];
    const numbers = blocks.map(([, block]) => block.header.header_body.block_number);
    expect(numbers.length).toBeGreaterThan(100);
    expect(numbers).toEqual(numbers.map((_, index) => numbers[0] + index));
  });
});
