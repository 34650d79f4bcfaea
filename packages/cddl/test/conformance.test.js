import { CddlError, parseCddl } from '@cborkit/cddl';
import { expect, test } from 'vitest';
import { describeData } from '#test/data';
import { cbor, fromHex, thrown, verdict } from './support.js';

/** Where a suite's verdict is not the RFC's: the schema, the items, and the reason. */
const departures = [
  [
    'thing = 1..[5]',
    ['60', '6449455446', '63e6b0b4', '40', '4401020304'],
    'RFC 8610 section 2.2.2.1 has ranges only between two numbers, and they match no string',
  ],
  [
    'header = {a: int, b: int} thing = [~header c: int]',
    ['83010203'],
    'section 3.7: unwrapping gives the group of a map as it does of an array, and an array ignores keys',
  ],
  ['thing = uint .size (1..3)', ['00'], 'section 3.8.1: `uint .size N` is 0...256**N, which holds 0'],
  ['thing = uint .size (1...3)', ['00'], 'the same'],
  ['test = bigint', ['01', '00', '2a'], 'appendix D: `bigint` is tag 2 or 3; `integer` takes the others too'],
];

describeData('cddl/conformance', 'CDDL conformance', ({ list, text }) => {
  const cases = list('.json').flatMap((name) => JSON.parse(text(name)));
  for (const name of list('.cddl').filter((path) => path.startsWith('cddlc'))) {
    for (const [, sign, item] of text(name)
      .replaceAll('\n;;:', ' ')
      .matchAll(/^;;([+-]) (.*)/gm)) {
      cases.push({ cddl: text(name), hex: Buffer.from(cbor(item)).toString('hex'), valid: sign === '+' });
    }
  }
  const usesAbnf = ({ cddl }) => cddl.includes('.abnf');

  test('every case agrees, but for those listed', () => {
    expect(cases).toHaveLength(895);
    const differing = cases
      .filter((each) => !usesAbnf(each))
      .filter(({ cddl, rule, hex, valid }) => {
        const spec = parseCddl(cddl, { disabledFeatures: ['notok'] });
        return verdict(spec, fromHex(hex), rule) !== valid;
      })
      .map(({ cddl, hex }) => `${cddl.split(';;')[0].trim().replace(/\s+/g, ' ')}: ${hex}`);
    const listed = departures.flatMap(([cddl, items]) => items.map((hex) => `${cddl}: ${hex}`));
    expect(differing.sort()).toEqual(listed.sort());
  });

  test('the cases of .abnf are refused by name', () => {
    const errors = cases
      .filter(usesAbnf)
      .map(({ cddl, hex }) => thrown(() => parseCddl(cddl).validate(fromHex(hex))));
    expect(errors).toHaveLength(7);
    for (const error of errors) expect(error.message).toContain('.abnf is not supported');
  });

  test.each(list('.cddl').filter((name) => name.startsWith('invalid')))('%s is refused', (name) => {
    expect(() => parseCddl(text(name))).toThrow(CddlError);
  });

  test.each(list('.cddl').filter((name) => name.startsWith('syntax')))('%s parses', (name) => {
    expect(parseCddl(text(name)).rules.length).toBeGreaterThan(0);
  });
});
