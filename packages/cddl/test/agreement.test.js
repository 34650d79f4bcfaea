import { parseCddl } from '@cborkit/cddl';
import { encode } from '@cborkit/core';
import { diagnose } from '@cborkit/diagnostic';
import { bind } from '@cborkit/schema';
import { expect, test } from 'vitest';
import { randomFor } from '../../../tools/fuzz/random.js';
import { typeOf } from './random-schemas.js';

test('the validator, the codec and the plain matcher agree', () => {
  const counts = { true: 0, false: 0 };
  for (let index = 0; index < Number(process.env.CDDL_SCHEMAS ?? 600); index++) {
    const random = randomFor(8610, index);
    const type = typeOf(random, 0);
    const spec = parseCddl(`a = ${type.text}`);
    const codec = bind(spec.schema());
    for (let round = 0; round < 6; round++) {
      const item = (round ? type : typeOf(random, 0)).make(random);
      const bytes = encode(item);
      const { ok, errors } = spec.validate(bytes);
      counts[ok]++;
      try {
        expect([ok, errors?.[0].code === 'hook-failed']).toEqual([type.test(item), false]);
        if (!ok) expect(() => codec.decode(bytes)).toThrow(errors[0].message);
        else expect(codec.decode(codec.encode(codec.decode(bytes)))).toEqual(codec.decode(bytes));
      } catch (error) {
        throw new Error(`${type.text} on ${diagnose(bytes)}`, { cause: error });
      }
    }
  }
  expect(Math.min(counts.true, counts.false)).toBeGreaterThan(1000);
});
