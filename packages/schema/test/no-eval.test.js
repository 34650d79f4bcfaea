import * as s from '@cborkit/schema';
import { compile } from '@cborkit/schema/compile';
import { afterEach, expect, test, vi } from 'vitest';
import { thrown } from '#test/bytes';

afterEach(() => vi.unstubAllGlobals());

test('where generated code is forbidden, bind works and compile says why it cannot', () => {
  function forbidden() {
    throw new EvalError('refused by policy');
  }
  vi.stubGlobal('Function', forbidden);
  vi.stubGlobal('eval', forbidden);
  const Points = s.array(s.struct({ x: s.int() }));
  const bound = s.bind(Points);
  const decoded = bound.decode(bound.encode([{ x: 1 }]));
  const error = thrown(() => compile(Points));
  vi.unstubAllGlobals();
  expect(decoded).toEqual([{ x: 1 }]);
  expect(error).toMatchObject({ name: 'ConfigError', code: 'no-eval' });
});
