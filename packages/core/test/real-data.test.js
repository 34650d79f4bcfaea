import { createCodec, decode, decodeFirst, encode } from '@cborkit/core';
import { expect, test } from 'vitest';
import { fromHex } from '#test/bytes';
import { describeData } from '#test/data';

describeData('corpus', 'corpus documents', (data) => {
  test.each(data.list('.json'))('%s comes back equal', (name) => {
    const document = JSON.parse(data.text(name));
    expect(JSON.stringify(decode(encode(document)))).toBe(JSON.stringify(document));
  });
});

describeData('cardano', 'Cardano blocks', (data) => {
  test.each(data.list('.block'))('%s decodes', (name) => {
    const block = decode(fromHex(data.text(name)));
    expect(block).toHaveLength(2);
    expect(decode(encode(block))).toEqual(block);
  });

  test('a chunk is a sequence of blocks', () => {
    let rest = data.bytes('01285.chunk');
    expect(rest.length).toBeGreaterThan(0);
    while (rest.length) {
      const first = decodeFirst(rest);
      expect(first.value).toHaveLength(2);
      rest = first.rest;
    }
  });
});

describeData('webauthn', 'WebAuthn attestation objects', (data) => {
  const lines = data.text('attestation-objects.b64url.txt').trim().split('\n');
  test.each(lines.map((line, index) => [index + 1, line]))('line %i decodes', (_, line) => {
    const bytes = Buffer.from(line, 'base64url');
    const object = decode(bytes);
    expect(Object.keys(object).sort()).toEqual(['attStmt', 'authData', 'fmt']);
    expect(bytes.includes(object.authData)).toBe(true);
    expect(decode(encode(createCodec({ maps: 'map' }).decode(bytes)))).toEqual(object);
  });
});
