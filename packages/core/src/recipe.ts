import type { Extension, Extensions } from './extension.js';
import { checkOptions, failConfig, isObject, type Options } from './options.js';
import { own } from './own.js';
import { isPlain } from './runtime.js';

export interface CodecOptions extends Options {
  extensions?: Extensions;
}

/** A checked copy of an extension, which inherits nothing. */
export interface Listed extends Extension {
  readonly source: Extension;
  /** Whether it belongs to the codec that is being extended. */
  readonly isOld?: boolean;
}

/** What a codec is made from: its extensions in order, and its options. */
export type Recipe = [extensions: Listed[], options: Options];

/** The recipe of a codec, or of one that extends `base`: extensions add up, and later options win. */
export function recipeOf(given: CodecOptions, [earlier, earlierOptions]: Recipe = [[], {}]): Recipe {
  if (!isObject(given) || Array.isArray(given))
    failConfig('invalid-option', 'expected { extensions, ...options }');
  const { extensions = [], ...options } = own(given);
  const top = [extensions].flat();
  const added = ((top as unknown[]).flat(Infinity) as Extension[]).map((source) => {
    const name = source?.name;
    if (!isObject(source) || typeof name !== 'string') {
      failConfig('invalid-extension', 'an extension is an object with a name');
    }
    const extension = checkOptions(name, source, {
      name: [name],
      partOf: (value) => typeof value === 'string',
      overrides: [true, false],
      replaceable: [true, false],
      replaces: [true, false],
      yields: [true, false],
      tags: Array.isArray,
      simples: Array.isArray,
      types: Array.isArray,
      provides: Array.isArray,
      settings: isObject,
      options: isObject,
      read: isObject,
      write: isObject,
      wrapRead: isObject,
      wrapWrite: isObject,
    });
    return own({ replaceable: !extension.partOf && top.includes(source), ...extension, source });
  });
  // A set of replaceable extensions that is given again replaces the whole earlier set.
  const kept = earlier.filter(
    ({ replaceable, partOf, name }) =>
      !(
        replaceable &&
        added.some(
          (later) =>
            (partOf && later.partOf === partOf) ||
            (later.replaces && later.replaceable && later.name === name),
        )
      ),
  );
  return [
    [...kept.map((extension) => own({ ...extension, isOld: true })), ...added].filter(
      (one, _, all) =>
        !(one.yields && all.some((other) => other.name === one.name && other.partOf && !other.replaceable)),
    ),
    { ...earlierOptions, ...options },
  ];
}

const isData = (value: unknown): value is Record<string, unknown> =>
  Array.isArray(value) || (isObject(value) && isPlain(Object.getPrototypeOf(value)));

/** Compares plain objects and arrays by content, and all else by identity. */
export const isSame = (a: unknown, b: unknown): boolean =>
  Object.is(a, b) ||
  (isData(a) && isData(b) && Object.keys({ ...a, ...b }).every((key) => isSame(a[key], b[key])));
