// The quick pass must give the verdicts and values of the full matcher.
import { parseCddl } from '@cborkit/cddl';
import { createCodec, encode } from '@cborkit/core';
import { wrapRead } from '@cborkit/core/kit';
import { deterministic } from '@cborkit/deterministic';
import { diagnose } from '@cborkit/diagnostic';
import { bind } from '@cborkit/schema';
import { standardTags } from '@cborkit/tags';
import { expect, test } from 'vitest';
import { describeData } from '#test/data';
import { mutate } from '../../../tools/fuzz/mutate.js';
import { randomFor } from '../../../tools/fuzz/random.js';
import { protocolsIn, resolverFor } from './protocols.js';
import { typeOf } from './random-schemas.js';
import { cbor, fromHex } from './support.js';

// A codec that watches strings gets no quick pass.
const watcher = { name: 'watcher', provides: [wrapRead({ string: () => () => {} })] };
const codecPairs = [
  {},
  { duplicateKeys: 'last' },
  { duplicateKeys: 'first' },
  { extensions: [standardTags()] },
  { extensions: [deterministic()] },
  { unknownTags: 'unwrap' },
].map((options) => [createCodec(options), createCodec(options).extend({ extensions: [watcher] })]);
const words = '00 01 1801 20 40 60 6161 80 9fff a0 bfff f6 d864 d9d9f7'.split(' ').map(fromHex);

function outcomeOf(spec, rule, codec, bytes) {
  const decode = () => bind(spec.schema(rule), codec).decode(bytes);
  if (spec.validate(bytes, { rule, codec }).ok) return { value: decode() };
  expect(decode).toThrow();
  return {};
}

function agree(spec, rule, bytes, codecs, name) {
  const [quick, full] = codecs.map((codec) => outcomeOf(spec, rule, codec, bytes));
  expect(quick, `${name} on ${Buffer.from(bytes).toString('hex').slice(0, 400)}`).toEqual(full);
  return 'value' in quick;
}

test('on random schemas', () => {
  let valid = 0;
  for (let index = 0; index < Number(process.env.CDDL_SCHEMAS ?? 500); index++) {
    const random = randomFor(9682, index);
    const type = typeOf(random, 0);
    const spec = parseCddl(`a = ${type.text}`);
    for (let round = 0; round < 8; round++) {
      let bytes = encode(type.make(random));
      if (round % 4 === 1) bytes = cbor(diagnose(bytes).replace(/[[{]/g, '$&_ '));
      if (round > 3) bytes = mutate({ seeds: [bytes], words, isCbor: true }, random);
      valid += agree(spec, 'a', bytes, random.pick(codecPairs), type.text);
    }
  }
  expect(valid).toBeGreaterThan(1000);
});

test.each([
  ['a = [0, x: int // 0, x: int, y: int]', '[0, 1]', '[0, 1, 2]', '[_ 0, 1]', '[0]'],
  ['a = [x: int, 1*2 y: tstr]', '[1]', '[1, "a"]', '[_ 1, "a", "b"]', '[1, "a", "b", "c"]', '[1, "a", 2]'],
  ['a = {1*2 bytes => int}', '{}', "{h'01': 1}", "{h'01': 1, h'01': 2}", "{h'01': 1, h'02': 1, h'03': 1}"],
  ['a = {* tstr => int}', '{"__proto__": 1}', '{"a": 1, "a": 2}', '{_ "999": 1, "b": "c"}'],
  ['a = {? 1 => int, * int => tstr}', '{1: 1}', '{1: "a"}', '{2: "a", 1: 1}', '{1: 1, 1: "a"}', '{1.0: 1}'],
  ['a = #6.21([any]) / 0..18446744073709551614', "21([h'01'])", '55799(21([1]))', '18446744073709551615'],
  ['a = bytes .cbor [* a] / bytes .size 1', "<<[h'00']>>", "h'81'", "(_ h'81', h'4100')", "h'8101'"],
])('on %s', (text, ...items) => {
  const spec = parseCddl(text);
  for (const item of items) for (const codecs of codecPairs) agree(spec, 'a', cbor(item), codecs, text);
});

describeData('', 'on real data', (data) => {
  test.each(Object.entries(protocolsIn(data)))('%s', (_, { files, instances }) => {
    const spec = parseCddl(
      files.map((file) => data.text(file)),
      { resolve: resolverFor(data) },
    );
    const small = instances.filter(([, , bytes]) => bytes.length < 4096);
    for (const [name, rule, bytes] of small) agree(spec, rule, bytes, codecPairs[0], name);
    for (let index = 0; index < Number(process.env.CDDL_MUTATIONS ?? 100) && small.length; index++) {
      const random = randomFor(9165, index);
      const [name, rule, bytes] = random.pick(small);
      agree(
        spec,
        rule,
        mutate({ seeds: [bytes], words, isCbor: true }, random),
        random.pick(codecPairs),
        name,
      );
    }
  });
});
