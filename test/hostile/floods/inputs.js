// Input that costs far more heap or time than its size suggests. Each has a function for one or more
// formats (`cbor`, `json`, `notation`, or a `value` to encode), which makes about `size` bytes of it.
import { head } from '../inputs.js';
import { arrayOf, fill, join, letters, numbered, string } from './parts.js';
import { referenceFloods } from './references.js';

// With no length to charge in advance, only the cost of each element can stop the reader.
const openArrayOf = (item) => (size) => join('9f', fill(item, size), 'ff');
const listOf = (item) => (size) => Buffer.from(`[${`${item},`.repeat(size / (item.length + 1))}${item}]`);
const asText = (item) => ({ json: listOf(item), notation: listOf(item) });

const inverseOf = (odd) => [1, 2, 3, 4].reduce((guess) => Math.imul(guess, 2 - Math.imul(odd, guess)), odd);
const unshift = (word, bits) => Array.from({ length: 8 }).reduce((guess) => word ^ (guess >>> bits), word);

/** The integer to which V8 gives this hash. */
function unhashed(hash) {
  const third = unshift(Math.imul(unshift(hash, 16), inverseOf(2057)), 4);
  return Math.imul(unshift(Math.imul(third, inverseOf(5)), 12) + 1, inverseOf(32767));
}

function collidingKeys(size) {
  const bytes = fill('1a00000000 00', size);
  for (let index = 0; index < bytes.length / 6; index++) {
    const key = unhashed((index << 17) | (index >> 15));
    bytes[index * 6] = key < 0 ? 0x3a : 0x1a;
    bytes.writeUInt32BE(key < 0 ? ~key : key, index * 6 + 1);
  }
  return join(head(5, bytes.length / 6), bytes);
}

/** Maps whose second key is the next map, which `enclose` may embed. */
const keysInKeys = (levels, enclose) => (size) =>
  Array.from({ length: levels }).reduce(
    (inner) => join('a2 0000', enclose(inner), '00'),
    arrayOf('01')(Math.min(size, 2e6)),
  );

function namesInJson(size) {
  const bytes = Buffer.alloc(Math.floor(size / 11) * 11, '"k00000":0,');
  for (let index = 0; index < bytes.length / 11; index++) {
    bytes.latin1Write(index.toString(36).padStart(5, '0'), index * 11 + 2);
  }
  return join(Buffer.from('{'), bytes, Buffer.from('"":0}'));
}

const nested = (levels, innermost) => Array.from({ length: levels }).reduce((inner) => [inner], innermost);
const times = (length, make) => Array.from({ length }, (_, index) => make(index));

export const floods = {
  'empty byte strings': { cbor: arrayOf('40'), notation: listOf("''") },
  'empty byte strings, with no length': { cbor: openArrayOf('40') },
  zeros: { cbor: arrayOf('00'), ...asText('0') },
  'zeros, with no length': { cbor: openArrayOf('00') },
  'a sequence of zeros': { cbor: (size) => fill('00', size), json: (size) => Buffer.alloc(size, '0\n') },
  'empty arrays': { cbor: arrayOf('80'), ...asText('[]') },
  'short arrays, with no length': { cbor: arrayOf('9f00ff') },
  'empty maps': { cbor: arrayOf('a0'), ...asText('{}') },
  'small maps': { cbor: arrayOf('a1 00 00') },
  'keys that look like indexes': { cbor: arrayOf('a1 6431303233 00'), ...asText('{"1023":0}') },
  'objects of ever new shapes': { cbor: numbered(4, 'a1 64 xxxxxxxx 00', letters) },
  // The first objects leave V8 no room to share the layout of the others.
  'objects that share no layout': {
    cbor: (size) =>
      join('82', numbered(4, 'a1 64 xxxxxxxx 00', letters)(21_000), arrayOf('a1 6121 00')(size)),
  },
  'half floats': { cbor: arrayOf('f93e00') },
  'long integers': { cbor: arrayOf('1b ffffffffffffffff') },
  'simple values': { cbor: arrayOf('f0') },
  'unknown tags': { cbor: arrayOf('c6c6c6c6 00') },
  dates: { cbor: arrayOf('c1 00') },
  'typed arrays': { cbor: arrayOf('d856 40') },
  sets: { cbor: arrayOf('d90102 80') },
  'embedded items': { cbor: arrayOf('d818 4140') },
  URIs: { cbor: arrayOf('d820 62613a') },
  links: { cbor: arrayOf('d82a 45 0001550000') },
  'one repeated key': { cbor: (size) => join(head(5, size >> 1), fill('0000', size)) },
  'integer keys': { cbor: numbered(5, '1a xxxxxxxx 00') },
  'text keys': { cbor: numbered(5, '64 xxxxxxxx 00', letters), json: namesInJson, notation: namesInJson },
  'arrays as keys': { cbor: numbered(5, '81 1a xxxxxxxx 00') },
  'a key of half floats': { cbor: (size) => join('a2', arrayOf('f93e00')(size), '00 80 00') },
  'control characters': { cbor: (size) => string(3, join(fill('01', size), 'e6b0b4')) },
  'one byte string': { cbor: (size) => string(2, fill('ff', size)) },
  'chunks of one character': { cbor: (size) => join('7f', fill('6161', size), 'ff') },
  escapes: { json: (size) => Buffer.from(`"${'\\n'.repeat(size / 2)}"`) },
  'integer keys that collide': { cbor: collidingKeys },
  'bignums that collide': { cbor: numbered(5, 'c2 4c xxxxxxxx 0000000000000000 00') },
  'a set of bignums that collide': {
    cbor: (size) => join('d90102', numbered(4, 'c2 4c xxxxxxxx 0000000000000000')(size)),
  },
  'keys in keys': { cbor: keysInKeys(500, (inner) => inner) },
  'embedded keys in keys': { cbor: keysInKeys(340, (inner) => join('d818', string(2, inner))) },
  'a URI with a long host': {
    cbor: (size) => {
      const host = times(Math.min(size / 3, 1e6), (index) => String.fromCharCode(0x4e00 + (index % 20_000)));
      return join('d820', string(3, Buffer.from(`http://${host.join('')}/`)));
    },
  },
  ...referenceFloods,
  // These values are the caller's own, so they stay at a size that the heap holds.
  'arrays at depth 1,020': {
    value: (size) =>
      nested(
        1020,
        times(Math.min(size, 1e6), () => []),
      ),
  },
  'members of a set': { value: (size) => new Set(times(Math.min(size, 2e6) / 8, (index) => ({ a: index }))) },
};
