import { describe, test } from 'node:test';
import { EncodeError, InvalidError, UnacceptableItemError } from '@cborkit/core';
import { extensionChecks } from '@cborkit/testkit';
import { Position, positions, tracking } from 'cborkit-geo-example';

const specs = {
  positions: {
    extension: () => positions(),
    examples: [
      { value: new Position(48.5, 2.25), hex: 'd9ea60 82 f95210 f94080' },
      { value: new Position(-90, 180), hex: 'd9ea60 82 3859 18b4' },
    ],
    refuses: [
      { hex: 'd9ea60 82 185b 00', error: InvalidError },
      { hex: 'd9ea60 83 00 00 00', error: InvalidError },
      { value: new Position(Number.NaN, 0), error: EncodeError },
    ],
    variants: [() => positions({ decimals: 0 })],
  },
  tracking: {
    extension: tracking,
    examples: [
      { value: { at: new Position(1, 2) }, hex: 'a1 626174 d9ea60 82 01 02' },
      { value: new Position(1.000001, 2), hex: 'd9ea60 82 01 02', only: 'encode' },
    ],
    refuses: [
      { hex: 'f97e00', error: UnacceptableItemError, code: 'not-finite' },
      { value: [Number.POSITIVE_INFINITY], error: UnacceptableItemError, code: 'not-finite' },
      { hex: 'c100', error: UnacceptableItemError, code: 'refused-tag' },
    ],
  },
};

for (const [title, spec] of Object.entries(specs)) {
  describe(title, () => {
    for (const { name, run } of extensionChecks(spec)) test(name, run);
  });
}
