import { decode } from '@cborkit/core';
import { rawAt } from '@cborkit/raw';
import * as s from '@cborkit/schema';
import { compile } from '@cborkit/schema/compile';
import { expect, test } from 'vitest';
import { fromHex, toHex } from '#test/bytes';
import { describeData } from '#test/data';

describeData('cardano', 'schemas on Cardano blocks', (data) => {
  const Header = s.withBytes(s.array(s.any()));
  const Body = s.struct({ header: Header, parts: s.rest(s.raw()) }, { as: 'array' });
  const Block = s.struct({ era: s.uint8(), body: s.withBytes(Body) }, { as: 'array' });

  test.each([s.bind, compile])('headers keep their bytes, and blocks encode back exactly', (bind) => {
    const blocks = bind(Block);
    const names = data.list('.block');
    expect(names.length).toBeGreaterThan(0);
    for (const name of names) {
      const bytes = fromHex(data.text(name));
      const block = blocks.decode(bytes);
      expect(toHex(block.body.value.header.bytes)).toBe(toHex(rawAt(bytes, [1, 0])));
      expect(toHex(blocks.encode(block))).toBe(toHex(bytes));
    }
  });
});

describeData('webauthn', 'schemas on attestation objects', (data) => {
  const attestation = (fmt, attStmt) => s.struct({ fmt, attStmt, authData: s.bytes() });
  const Packed = s.struct({ alg: s.int(), sig: s.bytes(), x5c: s.optional(s.array(s.bytes())) });
  const Attestation = s.union([
    attestation(s.literal('packed'), Packed),
    attestation(s.text(), s.record(s.any())),
  ]);

  test.each([s.bind, compile])('a union reads what the core reads', (bind) => {
    const objects = bind(Attestation);
    const lines = data.list('.txt').flatMap((name) => data.text(name).match(/^[\w-]{40,}=*$/gm) ?? []);
    expect(lines.length).toBeGreaterThan(0);
    for (const line of lines) {
      const bytes = new Uint8Array(Buffer.from(line, 'base64url'));
      expect(objects.decode(bytes)).toEqual(decode(bytes));
      expect(decode(objects.encode(objects.decode(bytes)))).toEqual(decode(bytes));
    }
  });
});
