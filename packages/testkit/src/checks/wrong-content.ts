import { createDecoder, encode, type Reader, Tagged } from '@cborkit/core';
import { type ItemKind, nextKind } from '@cborkit/core/kit';
import { fromHex, toHex } from '../hex.js';
import { render } from '../inspect.js';
import type { ExtensionSpec } from '../spec.js';
import { attempt, codecOf, errorOf, fail, samples } from '../subject.js';
import { expectMemoryCharged } from './memory.js';

const probes: Record<string, readonly unknown[]> = {
  'an integer': [0, 7, -1],
  'a byte string': [new Uint8Array(), /* @__PURE__ */ Uint8Array.of(1, 2)],
  'a text string': ['', '12'],
  'an array': [[], [1, 2]],
  'a map': [{}, { a: 1 }],
  'a float': [1.5],
  'a simple value': [true, null, undefined],
};

const kindNames: Partial<Record<ItemKind, string>> = {
  uint: 'an integer',
  nint: 'an integer',
  bytes: 'a byte string',
  text: 'a text string',
  array: 'an array',
  map: 'a map',
  tag: 'a tag',
  float: 'a float',
};

const kindAt = (reader: Reader) => kindNames[nextKind(reader)] ?? 'a simple value';

/** For each tag in the examples, the kinds of item that stand under it. */
function shownContent(spec: ExtensionSpec): Map<number | bigint, Set<string>> {
  const shown = new Map<number | bigint, Set<string>>();
  const spy = createDecoder({
    duplicateKeys: 'last',
    invalidText: 'replace',
    extensions: {
      name: 'testkit',
      read: {
        checkTag: (tag, reader) => shown.set(tag, (shown.get(tag) ?? new Set()).add(kindAt(reader))),
      },
    },
  });
  for (const { bytes, hex } of samples(spec)) attempt(`reading the example ${hex}`, () => spy.decode(bytes));
  return shown;
}

export function wrongContent(spec: ExtensionSpec): void {
  const codec = codecOf(spec);
  for (const refusal of spec.refuses ?? []) {
    const what = 'hex' in refusal ? `decoding ${refusal.hex}` : `encoding ${render(refusal.value)}`;
    const error = errorOf(what, () =>
      'hex' in refusal ? codec.decode(fromHex(refusal.hex)) : codec.encode(refusal.value),
    );
    if (!(error instanceof refusal.error)) fail(`${what} threw ${error}, not ${refusal.error.name}`, error);
    if (refusal.code && error.code !== refusal.code) {
      fail(`${what} threw the code ${error.code}, not ${refusal.code}`, error);
    }
  }

  expectMemoryCharged(spec);

  const shown = shownContent(spec);
  for (const [tag, entry] of codec.config.tags) {
    if (!entry.read || spec.anyContent?.some((open) => BigInt(open) === BigInt(tag))) continue;
    for (const [kind, contents] of Object.entries(probes)) {
      if (shown.get(tag)?.has(kind)) continue;
      for (const content of contents) {
        const bytes = encode(new Tagged(tag, content));
        errorOf(
          `decoding ${kind} under tag ${tag} (${toHex(bytes)})`,
          () => codec.decode(bytes),
          ': refuse it, show that kind of content in an example, or list the tag in anyContent',
        );
      }
    }
  }
}
