import { createCodec, InvalidError } from '@cborkit/core';
import { IpAddress, IpPrefix, ipAddresses, standardTags } from '@cborkit/tags';
import { extensionChecks } from '@cborkit/testkit';
import { textTags } from '@cborkit/text-tags';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromHex, thrown } from '#test/bytes';

const linkLocal = '50 fe8000000000020202fffffffe030303';
const examples = [
  [new IpAddress('192.0.2.1'), 'd834 44c0000201', '192.0.2.1'],
  [new IpAddress('192.0.2.1', 24), 'd834 82 44c0000201 1818', '192.0.2.1/24'],
  [new IpPrefix('192.0.2.0', 24), 'd834 82 1818 43c00002', '192.0.2.0/24'],
  [new IpPrefix('::', 128), 'd836 82 1880 40', '::/128'],
  [new IpPrefix('2001:DB8:1230::', 44), 'd836 82 182c 4620010db81230', '2001:db8:1230::/44'],
  [new IpAddress('::ffff:1.2.3.4'), 'd836 50 00000000000000000000ffff01020304', '::ffff:1.2.3.4'],
  [
    new IpAddress('fe80::202:2ff:ffff:fe03:303', 64, 'eth0'),
    `d836 83 ${linkLocal} 1840 6465746830`,
    'fe80::202:2ff:ffff:fe03:303%eth0/64',
  ],
  [
    new IpAddress('fe80::202:2ff:ffff:fe03:303', undefined, 42),
    `d836 83 ${linkLocal} f6 182a`,
    'fe80::202:2ff:ffff:fe03:303%42',
  ],
];

const wrong = [
  ...[
    'd834 43c00002',
    'd836 44c0000201',
    'd834 82 44c0000201 1821',
    'd834 82 44c0000201 20',
    'd834 81 44c0000201',
  ],
  ...[
    'd834 83 44c0000201 f6 f6',
    'd834 83 44c0000201 f6 20',
    'd834 84 44c0000201 f6 00 00',
    'd834 82 44c0000201 f94e00',
  ],
  // Bits after the prefix, a trailing zero byte, too many bytes, and a zone.
  ...[
    'd836 82 182c 4620010db81233',
    'd834 82 1818 43c00000',
    'd834 82 1820 450101010101',
    'd834 83 08 410a 01',
  ],
];

for (const { name, run } of extensionChecks({
  extension: ipAddresses,
  examples: [
    ...examples.map(([value, hex]) => ({ value, hex })),
    { value: examples[6][0], hex: `d836 83 ${linkLocal} 1840 4465746830`, only: 'decode' },
  ],
  refuses: wrong.map((hex) => ({ hex, error: InvalidError, code: 'tag-content' })),
  beside: [standardTags(), textTags({ encodeBytesAs: 'base64', decodeAs: 'string', stringsAsBytes: true })],
}))
  test(name, run);

test.each(examples)('%s as text', (value, _, text) => expect(JSON.stringify(value)).toBe(`"${text}"`));

test('IPv6 text is what URL makes of it', () => {
  const groups = fc.array(fc.constantFrom('0', '0', '00a', 'F0F0'), { minLength: 8, maxLength: 8 });
  fc.assert(
    fc.property(groups, (list) => {
      const text = new URL(`http://[${list.join(':')}]`).host.slice(1, -1);
      expect(`${new IpAddress(list.join(':'))}`).toBe(text);
      expect(new IpAddress(text)).toEqual(new IpAddress(list.join(':')));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test.each([
  ['1.2.3'],
  ['1.2.3.256'],
  ['01.2.3.4'],
  ['1.2.3.4/8'],
  ['1'],
  [''],
  ['1::2::3'],
  [5],
  ['::', 129],
  ['::', 1, -1],
])('IpAddress(%j, %j) is refused', (...given) =>
  expect(thrown(() => new IpAddress(...given)).code).toBe('invalid-value'),
);

test('a prefix has no bits after its length, and an address shares no bytes with the input', () => {
  expect(thrown(() => new IpPrefix('10.0.0.1', 8)).code).toBe('invalid-value');
  const input = fromHex('d834 44c0000201');
  const address = createCodec({ extensions: ipAddresses(), bytes: 'view' }).decode(input);
  input.fill(0);
  expect(`${address}`).toBe('192.0.2.1');
});
