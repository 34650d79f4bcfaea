import { createDecoder, Reader, Writer } from '@cborkit/core';
import { fromHex, toHex } from '../hex.js';
import { render } from '../inspect.js';
import type { ExtensionSpec } from '../spec.js';
import { attempt, codecOf, expectSame, fail, samples } from '../subject.js';

function expectRestored(what: string, { depth, context }: Reader | Writer): void {
  if (depth !== 0) fail(`${what} left the depth at ${depth}: each array, map and enter needs one leave`);
  for (const [name, value] of Object.entries(context)) {
    if (value !== undefined) fail(`${what} left context.${name} set`);
  }
}

/** Each example goes twice through one cursor, so that it also starts after other bytes and has some after it. */
export function oneItem(spec: ExtensionSpec): void {
  const codec = codecOf(spec);
  const structure = createDecoder({ duplicateKeys: 'last', invalidText: 'replace' });
  for (const { value, hex } of samples(spec, 'encode')) {
    const what = `writing ${render(value)}`;
    attempt(`reading the result of ${what} as one item`, () => structure.decode(codec.encode(value)));
    const writer = new Writer(codec.config);
    for (let turn = 0; turn < 2; turn++) {
      attempt(what, () => writer.item(value, codec.write));
      expectRestored(what, writer);
    }
    expectSame(`${what} twice`, toHex(writer.finish()), hex + hex);
  }
  for (const { value, bytes, hex } of samples(spec, 'decode')) {
    const reader = new Reader(codec.config, fromHex(hex + hex));
    for (const start of [0, bytes.length]) {
      const what = `reading ${hex} at offset ${start} of a sequence`;
      const result = attempt(what, () => reader.item(codec.read));
      const taken = reader.offset - start;
      if (taken !== bytes.length) fail(`${what} took ${taken} bytes, not ${bytes.length}`);
      expectSame(what, render(result), render(value));
      expectRestored(what, reader);
    }
  }
}
