// The compact build leaves out fast paths and Node's primitives, and must give what the full build gives.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { inspect } from 'node:util';
import { deterministic } from '@cborkit/deterministic';
import { standardTags } from '@cborkit/tags';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromHex, toHex } from '#test/bytes';
import { coreValue, forAll, standardValue } from '../../../test/properties/arbitraries.js';
import { damaged } from '../../../test/properties/spell.js';
import * as compact from '../dist/browser/index.js';
import * as full from '../dist/index.js';

test.each([
  [[], 'dist'],
  [['browser'], 'dist/browser'],
  [['browser', 'cborkit-full'], 'dist'],
])('the conditions %j choose %s, for both entry points and module systems', (conditions, folder) => {
  const program = `
    import { createRequire } from 'node:module';
    for (const name of ['@cborkit/core', '@cborkit/core/kit'])
      console.log(import.meta.resolve(name), createRequire(import.meta.url).resolve(name));`;
  const flags = [
    ...conditions.map((name) => `--conditions=${name}`),
    '--input-type=module',
    '--eval',
    program,
  ];
  const paths = execFileSync(process.execPath, flags, {
    cwd: fileURLToPath(new URL('..', import.meta.url)),
    encoding: 'utf8',
  });
  expect(paths.replaceAll('\\', '/').match(/(?<=core\/)dist\S+/g)).toEqual(
    ['index.js', 'index.cjs', 'kit.js', 'kit.cjs'].map((file) => `${folder}/${file}`),
  );
});

/** Each build has its own classes, so results are compared as text. */
function shown(action) {
  try {
    return inspect(action(), { depth: null, maxArrayLength: null, maxStringLength: null });
  } catch (error) {
    if (!(error instanceof full.CborError)) throw error;
    return inspect([error.name, error.code, error.offset, error.path, error.message], { depth: null });
  }
}

const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));

// What only the full build has a path for, at the sizes where it changes paths.
const special = [
  ...[1, 39, 41, 127, 129, 1025, 5000].flatMap((size) =>
    ['a', 'é', '😀', '\ufeff', '\ufffd'].map((unit) => `${'a'.repeat(size)}${unit}`),
  ),
  ...[63, 65, 513].map((size) => Uint8Array.from(many(size, (index) => index))),
  ...[3, 17, 127, 129].map((size) =>
    many(3, () => Object.fromEntries(many(size, (index) => [`key${index}`, index]))),
  ),
  many(600, (index) => index + 0.1),
  many(600, (index) => [index, -index, index / 2, 2 ** index, Math.fround(index / 3)][index % 5]),
  many(40, (index) => ({ same: 1, [`own${index}`]: undefined, 7: 2, ['__proto__']: 3 })),
  new Map(many(120, (index) => [Uint8Array.of(index), index])),
];

describe.each(
  Object.entries({
    defaults: {},
    lenient: {
      maps: 'map',
      floats: 'boxed',
      bytes: 'view',
      duplicateKeys: 'last',
      invalidText: 'replace',
      undefinedProperties: 'omit',
    },
    limited: { maxDepth: 3, maxArrayLength: 4, maxMapSize: 3, maxStringSize: 9, maxItems: 12 },
    standard: { extensions: standardTags(), output: 'pooled' },
    deterministic: { extensions: deterministic() },
  }),
)('%s', (_, options) => {
  // They are used throughout, so that the full build's caches are warm.
  const codecs = [full, compact].map((build) => build.createCodec(options));
  const agree = (use) => {
    const [ofFull, ofCompact] = codecs.map((codec) => shown(() => use(codec)));
    expect(ofCompact).toBe(ofFull);
  };

  test('both read whole and damaged items alike', () => {
    forAll([damaged()], (bytes) => agree((codec) => codec.decode(bytes)), 1000);
  });

  test('both write values alike', () => {
    const unwritable = fc
      .constantFrom('\ud800', `${'a'.repeat(99)}\udc00`, Symbol.iterator)
      .map((value) => ({ a: [1, value] }));
    forAll(
      [fc.oneof(coreValue, standardValue, unwritable)],
      (value) => agree((codec) => toHex(codec.encode(value))),
      1000,
    );
  });

  test('both agree where the full build has a fast path', () => {
    for (const value of special) {
      const bytes = full.encode(value);
      agree((codec) => toHex(codec.encode(value)));
      for (const input of [bytes, bytes.subarray(0, -1), bytes.with(-1, 0xff)])
        agree((codec) => codec.decode(input));
    }
    agree((codec) => codec.decode(fromHex('82 a2 616101 616202 a2 616101 616102')));
  });
});
