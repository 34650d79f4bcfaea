import { expect, test } from 'vitest';
import { otherPrograms, sizeOf } from '../apps/bench/src/bundles.ts';

const mapping = ['useToJSON', 'instancesAsMaps', 'replacer', 'reviver', 'renameKeys', 'mapsAsPairs'];

test.each([...mapping, 'sharedValues', 'stringRefs', 'records'])(
  '%s adds at most 2,000 bytes, gzipped',
  async (name) => {
    expect(await sizeOf(otherPrograms[`+ ${name}`])).toBeLessThanOrEqual(2000);
  },
);
