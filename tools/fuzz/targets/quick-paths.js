// The core's quick paths must give what its plain ones give. A hook that does nothing turns them off.
import { isDeepStrictEqual } from 'node:util';
import { createCodec, Tagged } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import { dagCbor } from '@cborkit/preset-dag-cbor';
import { standardTags } from '@cborkit/tags';
import { anyCbor, similarKeys } from '../corpora.js';
import { attempt, check } from '../verdict.js';

const idle = { name: 'idle', read: { open() {} }, write: { checkText() {}, checkKey() {} } };

/** @type {import('@cborkit/core').CodecOptions[]} */
const settings = [
  {},
  { bytes: 'view', maps: 'map' },
  { duplicateKeys: 'first', invalidText: 'replace', floats: 'boxed' },
  { duplicateKeys: 'last', unknownTags: 'unwrap', undefinedProperties: 'omit' },
  { maxDepth: 3, maxArrayLength: 4, maxMapSize: 3, maxStringSize: 20, maxItems: 12 },
  { extensions: standardTags() },
  { extensions: deterministic() },
  { extensions: dagCbor({ strict: false }) },
];
const pairs = settings.map((options) => {
  const quick = createCodec(options);
  return [quick, quick.extend({ extensions: idle })];
});

/** A small input is copied, and a float near the end is read apart, so the item is also tried in a long one. */
const padded = (bytes) => Buffer.concat([Buffer.of(0x82), bytes, Buffer.of(0x59, 2, 0), Buffer.alloc(512)]);

const summary = ({ value, error }) =>
  error ? [error.name, error.code, error.offset, error.path?.length] : value;

function agree(input, random) {
  const bytes = random.pick([input, padded(input)]);
  const [quick, plain] = random.pick(pairs);
  const found = attempt(() => quick.decode(bytes));
  const expected = attempt(() => plain.decode(bytes));
  // Values are compared by their bytes too, which shows the order of keys.
  const written = [quick, plain].map((codec) => attempt(() => codec.encode(new Tagged(1000, found.value))));
  check(!found.error === !expected.error, 'the quick reader accepts what the plain one accepts');
  if (found.error) {
    check(
      isDeepStrictEqual(summary(found), summary(expected)),
      'the quick reader fails as the plain one does',
    );
    throw found.error;
  }
  written.push(attempt(() => plain.encode(new Tagged(1000, expected.value))));
  const [fromQuick, fromPlain, ofPlain] = written.map(summary);
  check(isDeepStrictEqual(fromQuick, fromPlain), 'the quick writer writes what the plain one writes');
  check(isDeepStrictEqual(fromPlain, ofPlain), 'the quick reader reads what the plain one reads');
}

export const quickPathTargets = {
  'quick-paths': [{ ...anyCbor, seeds: [...anyCbor.seeds, ...similarKeys.seeds] }, agree],
};
