// Every known difference between a peer and cborkit; docs/interop.md explains each under its id.
// `changes(part)` foretells what the peer makes of one part of an item, and returns other parts as
// they are. `refuses(item, message)` recognises a refusal. Changes apply in the order listed.
import { floatWidth } from '@cborkit/core';
import { contains, floatItem, floatOf, intItem } from './items.js';
import { wholeFloatAsInteger } from './js-values.js';

const writing = ['written', 'bytewise', 'length-first'];
const both = ['read', ...writing];

const where = (test, change) => (part) => (test(part) ? change(part) : part);
const refusal = (test, pattern) => (item, message) => pattern.test(message) && contains(item, test);

const isUnassigned = ([kind, number]) => kind === 'simple' && (number < 20 || number > 23);
const isUndefined = ([kind, number]) => kind === 'simple' && number === 23;
const isTime = ([kind]) => kind === 'time';
const isTagFrom = (limit) => (part) => part[0] === 'tag' && BigInt(part[1]) >= limit;
const hasKeyOf = (kinds) => (part) => part[0] === 'map' && part[1].some(([[kind]]) => kinds.includes(kind));
const isHalf = (test) => (part) =>
  part[0] === 'float' && floatWidth(floatOf(part)) === 16 && test(Math.abs(floatOf(part)));

function asFloat32(part) {
  const bits = Buffer.alloc(4);
  bits.writeFloatBE(floatOf(part));
  return ['raw', `fa${bits.toString('hex')}`];
}

export const differences = [
  {
    id: 'whole-floats',
    peers: ['cborg', 'cbor-x'],
    fields: both,
    changes: wholeFloatAsInteger,
  },
  {
    id: 'negative-zero',
    peers: ['cborg', 'cbor-x'],
    fields: writing,
    changes: where(
      (part) => part[0] === 'float' && Object.is(floatOf(part), -0),
      () => intItem(0),
    ),
  },
  {
    id: 'integers-as-floats',
    peers: ['cbor-x'],
    fields: writing,
    changes: where(
      ([kind, digits]) =>
        kind === 'int' && Number.isSafeInteger(+digits) && (+digits >= 2 ** 32 || +digits < -(2 ** 32)),
      ([, digits]) => floatItem(+digits),
    ),
  },
  {
    id: 'large-halves',
    peers: ['cbor2'],
    fields: ['length-first'],
    changes: where(
      isHalf((size) => size >= 32768 && size <= 65504),
      asFloat32,
    ),
  },
  {
    id: 'subnormal-halves',
    peers: ['cborg'],
    fields: ['bytewise'],
    changes: where(
      isHalf((size) => size > 0 && size < 2 ** -14 && !Number.isInteger(Math.log2(size))),
      asFloat32,
    ),
  },
  {
    id: 'wide-times',
    peers: ['cbor2'],
    fields: ['length-first'],
    changes: where(
      (part) => isTime(part) && part[1] % 1000 !== 0,
      ([, time]) => ['raw', `c1fb${floatItem(time / 1000)[1]}`],
    ),
  },
  {
    id: 'float-times',
    peers: ['cborg'],
    fields: ['bytewise'],
    changes: where(isTime, ([, time]) => ['tag', '1', floatItem(time / 1000)]),
  },
  {
    id: 'truncated-times',
    peers: ['cborg'],
    fields: ['read'],
    changes: where(
      (part) => isTime(part) && part[1] % 1000 !== 0,
      ([, time]) => ['time', Math.trunc((time / 1000) * 1000)],
    ),
  },
  {
    id: 'late-times',
    peers: ['cbor-x'],
    fields: ['read'],
    refuses: refusal((part) => isTime(part) && part[1] >= 2 ** 32 * 1000, /Cannot mix BigInt/),
  },
  {
    id: 'no-simple-values',
    peers: ['fxamacker/cbor', 'cborg', 'cbor-x'],
    fields: both,
    refuses: refusal(isUnassigned, /no value stands for|simple values are not supported|No packed values/),
  },
  {
    id: 'simple-values-as-integers',
    peers: ['fxamacker/cbor'],
    fields: ['read'],
    changes: where(isUnassigned, ([, number]) => intItem(number)),
  },
  {
    id: 'no-undefined',
    peers: ['fxamacker/cbor'],
    fields: both,
    changes: where(isUndefined, () => ['simple', 22]),
    refuses: refusal(isUndefined, /no value stands for/),
  },
  {
    id: 'unhashable-keys',
    peers: ['fxamacker/cbor'],
    fields: ['read'],
    refuses: refusal(hasKeyOf(['bytes', 'array']), /invalid map key type/),
  },
  {
    id: 'unsortable-keys',
    peers: ['cborg'],
    fields: ['bytewise'],
    refuses: refusal(hasKeyOf(['array']), /complex key types are not supported/),
  },
  {
    id: 'large-tags',
    peers: ['cborg', 'cbor-x'],
    fields: both,
    refuses: refusal(
      isTagFrom(2n ** 32n),
      /tag must be a non-negative|length over 4294967295|convert a BigInt/,
    ),
  },
  {
    id: 'wrapped-tags',
    peers: ['cbor-x'],
    fields: writing,
    changes: where(isTagFrom(2n ** 32n), ([, tag, content]) => [
      'tag',
      `${BigInt(tag) % 2n ** 32n}`,
      content,
    ]),
  },
];
