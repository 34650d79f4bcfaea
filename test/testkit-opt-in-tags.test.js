// The tags that standardTags() leaves out take the testkit's checks, and keep to their size.
import { InvalidError } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import * as tags from '@cborkit/tags';
import { extensionChecks } from '@cborkit/testkit';
import { textTags } from '@cborkit/text-tags';
import { describe, expect, test } from 'vitest';
import { programs, sizeOf } from '../apps/bench/src/bundles.ts';

const invalid = (hex) => ({ hex, error: InvalidError, code: 'tag-content' });

const specs = {
  errors: {
    extension: tags.errors,
    examples: [
      { value: new Error('a'), hex: 'd81b 82 654572726f72 6161' },
      { value: new Error('a', { cause: 1 }), hex: 'd81b 83 654572726f72 6161 a1 656361757365 01' },
    ],
    refuses: [invalid('d81b 80')],
  },
  regExps: {
    extension: tags.regExps,
    examples: [
      { value: /a/g, hex: 'd9524a 82 6161 6167' },
      { value: /a/, hex: 'd823 6161', only: 'decode' },
      { value: /a/, hex: 'd81b 82 66526567457870 6161', only: 'decode' },
    ],
    refuses: [invalid('d823 6128')],
  },
  rationals: {
    extension: tags.rationals,
    examples: [{ value: new tags.Rational(-1, 2n ** 64n), hex: 'd81e 82 20 c249010000000000000000' }],
    refuses: [invalid('d81e 82 01 00')],
  },
  ipAddresses: {
    extension: tags.ipAddresses,
    examples: [
      { value: new tags.IpAddress('192.0.2.1'), hex: 'd834 44c0000201' },
      { value: new tags.IpPrefix('192.0.2.0', 24), hex: 'd834 82 1818 43c00002' },
      { value: new tags.IpAddress('::1'), hex: `d836 50 ${'00'.repeat(15)}01` },
      { value: new tags.IpPrefix('2001::', 16), hex: 'd836 82 10 422001' },
    ],
    refuses: [invalid('d834 4101')],
  },
};

for (const [title, spec] of Object.entries(specs)) {
  describe(title, () => {
    const others = Object.keys(specs).filter((name) => name !== title);
    const beside = [
      tags.standardTags(),
      deterministic(),
      textTags({ encodeBytesAs: 'base64' }),
      others.map((name) => specs[name].extension()),
    ];
    for (const { name, run } of extensionChecks({ beside, ...spec })) test(name, run);

    test('adds at most 2 kB', async () => {
      const base = programs.core.source;
      const source = `${base} export { ${title} } from '@cborkit/tags';`;
      expect(await sizeOf({ source, base })).toBeLessThanOrEqual(2000);
    });
  });
}
