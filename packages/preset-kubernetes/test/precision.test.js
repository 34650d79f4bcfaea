import { createCodec } from '@cborkit/core';
import { kubernetes } from '@cborkit/preset-kubernetes';
import { Timestamp } from '@cborkit/tags';
import { expect, test } from 'vitest';
import { thrown } from '#test/bytes';

function written(value, options) {
  const codec = createCodec({ extensions: kubernetes(options) });
  return codec.decode(codec.encode(value));
}

test.each([
  ['seconds', 1464, '1970-01-01T00:00:01Z'],
  ['microseconds', 1460, '1970-01-01T00:00:01.460000Z'],
  ['microseconds', 0, '1970-01-01T00:00:00.000000Z'],
])('in %s, %i ms is %s', (precision, time, text) =>
  expect(written(new Date(time), { precision })).toBe(text),
);

test.each(['2006-01-02T15:04:05.120000Z', '2006-01-02T15:04:05.000000+01:00', '2006-01-02T15:04:05Z'])(
  'the Timestamp %s keeps its digits',
  (text) => {
    for (const precision of [undefined, 'seconds', 'microseconds']) {
      expect(written(new Timestamp(text), { precision })).toBe(text);
    }
  },
);

test('an option that would be ignored is an error', () => {
  expect(thrown(() => kubernetes({ strict: true })).code).toBe('unknown-option');
});
