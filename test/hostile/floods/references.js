// Floods for the extensions that resolve references and records, in which a few bytes stand for many.
import { head } from '../inputs.js';
import { arrayOf, fill, join, letters, numbered, string } from './parts.js';

const range = (length) => Array.from({ length }, (_, index) => index);
const sharedRef = (index) => join('d81d', head(0, index));

/** Half of the size goes to `target`, and the other half to the references that follow it. */
const referred = (open, target, reference) => (size) =>
  join(open, target(size / 2), arrayOf(reference)(size / 2));

const longText = (size) => string(3, fill('61', size));
const manyKeys = numbered(4, '64 xxxxxxxx', letters);

/** Each level refers to itself before a key turns it into a Map, and is then read again. */
const cyclesInMaps = (size) =>
  range(300).reduceRight(
    (inner, level) => join('d81c a3 6161', sharedRef(level), '6162', inner, '0000'),
    arrayOf('80')(size),
  );

export const referenceFloods = {
  'shareable items': { cbor: arrayOf('d81c 80') },
  'references to a large array': { cbor: referred('82 d81c', arrayOf('80'), 'd81d 00') },
  'references to a small map': { cbor: (size) => join('82 d81c a1616180', arrayOf('d81d 00')(size)) },
  'references inside tags': { cbor: referred('82 d81c', arrayOf('00'), 'd90102 81 d81d 00') },
  'references as bignums': {
    cbor: referred('82 d81c', (size) => string(2, fill('ff', Math.min(size, 1e6))), 'c2 d81d 00'),
  },
  'references that double': {
    cbor: (size) =>
      join(
        head(4, 100),
        string(2, fill('00', size)),
        'd81c 80',
        ...range(98).map((index) => join('d81c 82', sharedRef(index), sharedRef(index))),
      ),
  },
  'references in keys': {
    cbor: (size) =>
      join('82 d81c', arrayOf('00')(size / 2), numbered(5, '82 d81d00 1a xxxxxxxx 00')(size / 2)),
  },
  'references that lead back to maps': { cbor: cyclesInMaps },
  'references to long text': { cbor: referred('d90100 82', longText, 'd819 00') },
  'references to long bytes': {
    cbor: referred('d90100 82', (size) => string(2, fill('ff', size)), 'd819 00'),
  },
  'references to a long key': { cbor: referred('d90100 82', longText, 'a1 d81900 00') },
  'strings that references may use': {
    cbor: (size) => join('d90100 82', arrayOf('67 61616161616161')(size), 'd819 00'),
  },
  'namespaces for references': { cbor: arrayOf('d90100 82 63616161 d81900') },
  'empty records': { cbor: (size) => join('d9dffe 83 19e000 80', arrayOf('d9e000 80')(size)) },
  'records of a saved structure': { cbor: arrayOf('d9e0ff 81 00') },
  'records that define': { cbor: arrayOf('d9dfff 83 19e000 81 6161 00') },
  'records with a long key': {
    cbor: referred('d9dffe 83 19e000 81', longText, 'd9e000 81 00'),
  },
  'records with many keys': { cbor: referred('d9dffe 83 19e000', manyKeys, 'd9e000 81 00') },
  'records in records': {
    cbor: (size) => join('d9dffe 83 19e000 81 6161', 'd9e000 81'.repeat(300), arrayOf('80')(size)),
  },
  'a sequence of records that define': {
    cbor: (size) => join('d9dffe 990102 19e000', '80'.repeat(256), '00', fill('d9dfff 82 19e000 80', size)),
  },
};
