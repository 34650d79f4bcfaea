import { createCodec } from '@cborkit/core';
import { decimalsAsNumbers, errors, ipAddresses, rationals, regExps, standardTags } from '@cborkit/tags';
import { cbor } from '../corpora.js';
import { staysStable } from './checks.js';

const target = (extension, items) => [
  cbor(items),
  staysStable(createCodec({ extensions: [standardTags({ decimals: false }), extension], floats: 'boxed' })),
];

export const tagTargets = {
  errors: target(errors(), [
    '27(["TypeError", "no"])',
    '27(["AggregateError", "no", {"errors": [27(["Error", "a"])], "cause": 1(0)}])',
    '27(["Error", "no", {"name": "Timeout"}])',
  ]),
  regexps: target(regExps(), ['35("a+(b|c)")', '21066(["[a-z]{2}$", "giu"])', '27(["RegExp", "a/b", "m"])']),
  rationals: target(rationals(), ['30([-1, 3])', "30([3(h'010000000000000000'), 2(h'020000000000000000')])"]),
  'ip-addresses': target(ipAddresses(), [
    "52(h'c0000201')",
    "52([24, h'c00002'])",
    `54([h'fe8000000000020202fffffffe030303', 64, "eth0"])`,
    "54([h'fe8000000000020202fffffffe030303', null, 42])",
  ]),
  'decimals-as-numbers': target(decimalsAsNumbers(), ['4([-1, 231])', "4([300, 2(h'010000000000000000')])"]),
};
