import { type Extension, type Reader, Tagged } from '@cborkit/core';
import { sharedFacet } from '@cborkit/core/kit';
import { readParts } from '../content.js';

/** Makes a value from a class's name and its arguments, or returns `undefined` for those of another class. */
type Builder = (parts: unknown[], reader: Reader) => object | undefined;

const builders = /* @__PURE__ */ sharedFacet('cborkit.genericObjects', (all: readonly Builder[]) => all);

/** An extension, with the reader of tag 27 that it shares with the others here: a class's name and its arguments. */
export const withGenericObjects = (extension: Extension, build: Builder): Extension[] => [
  { name: 'genericObjects', partOf: extension.name, settings: {}, tags: [{ tag: 27, read }] },
  { ...extension, settings: {}, provides: [builders.of(build)] },
];

function read(reader: Reader): unknown {
  const parts = readParts(reader, 27, 1, Infinity, () => reader.value());
  for (const build of reader.config.facet(builders)) {
    const value = build(parts, reader);
    if (value) return value;
  }
  return new Tagged(27, parts);
}
