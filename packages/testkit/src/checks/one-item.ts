import { createDecoder, Reader, Writer } from '@cborkit/core';
import { fromHex, toHex } from '../hex.js';
import { render } from '../inspect.js';
import type { ExtensionSpec } from '../spec.js';
import { attempt, codecOf, expectSame, fail, samples } from '../subject.js';

/** A cursor starts each item with a new context, so the one that the item used is looked at. */
function expectRestored(what: string, { depth }: Reader | Writer, context: Reader['context']): void {
  if (depth !== 0) fail(`${what} left the depth at ${depth}: each array, map and enter needs one leave`);
  for (const [name, value] of Object.entries(context)) {
    // An object is a table for the whole item. Anything else marks a scope, and would reach the next element.
    if (value !== undefined && Object(value) !== value) {
      fail(`${what} left context.${name} set: restore it, or keep what lasts for the item in an object`);
    }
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
      const { context } = writer;
      attempt(what, () => writer.item(value, codec.write));
      expectRestored(what, writer, context);
    }
    expectSame(`${what} twice`, toHex(writer.finish()), hex + hex);
  }
  for (const { value, bytes, hex } of samples(spec, 'decode')) {
    const reader = new Reader(codec.config, fromHex(hex + hex));
    for (const start of [0, bytes.length]) {
      const what = `reading ${hex} at offset ${start} of a sequence`;
      const { context } = reader;
      const result = attempt(what, () => reader.item(codec.read));
      const taken = reader.offset - start;
      if (taken !== bytes.length) fail(`${what} took ${taken} bytes, not ${bytes.length}`);
      expectSame(what, render(result), render(value));
      expectRestored(what, reader, context);
    }
  }
}
