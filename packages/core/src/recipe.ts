import type { Extension, Extensions } from './extension.js';
import { checkOptions, failConfig, isObject, type Options } from './options.js';
import { own } from './own.js';

export interface CodecOptions extends Options {
  extensions?: Extensions;
}

const flag = [true, false];

/** Checks an extension, and gives a copy that inherits nothing and has `settings` and `replaceable`. */
function listed(source: Extension, isNested: boolean): Extension {
  const name = source?.name;
  if (!isObject(source) || typeof name !== 'string') {
    failConfig('invalid-extension', 'an extension needs a name');
  }
  const extension = checkOptions(name, source, {
    name: [name],
    partOf: Boolean,
    overrides: flag,
    replaceable: flag,
    replaces: flag,
    yields: flag,
    tags: Array.isArray,
    simples: Array.isArray,
    types: Array.isArray,
    provides: Array.isArray,
    settings: isObject,
    options: isObject,
    read: isObject,
    write: isObject,
  });
  return own({ settings: source, replaceable: !isNested && !extension.partOf, ...extension });
}

/**
 * Gives `make` the extensions in their order, and the options. In `extend`, extensions add up
 * and later options win. Where that gives a conflict, replaceable extensions give way to their namesakes.
 */
export function extendable<Made>(
  make: (extensions: Extension[], options: Options) => Made,
  given: CodecOptions,
  earlier: Extension[] = [],
  earlierOptions?: Options,
): Made & { extend(options: CodecOptions): Made } {
  if (!isObject(given) || Array.isArray(given))
    failConfig('invalid-option', 'expected { extensions, ...options }');
  const { extensions = [], ...options } = own({ ...earlierOptions, ...given });
  const top = [extensions].flat();
  const added = ((top as unknown[]).flat(Infinity) as Extension[]).map((source) =>
    listed(source, !top.includes(source)),
  );
  const build = (hasClashed: boolean) => {
    const isReplaced = (old: Extension) =>
      old.replaceable &&
      added.some(
        (later) =>
          (old.partOf && later.partOf === old.partOf) ||
          (later.name === old.name && (hasClashed || (later.replaces && later.replaceable))),
      );
    const all = [...earlier.filter((extension) => !isReplaced(extension)), ...added];
    const kept = all.filter(
      (extension) =>
        !(
          extension.yields &&
          all.some((other) => other.name === extension.name && other.partOf && !other.replaceable)
        ),
    );
    return Object.freeze({
      ...make(kept, options),
      extend: (more: CodecOptions) => extendable(make, more, kept, options),
    });
  };
  try {
    return build(false) as never;
  } catch {
    return build(true) as never;
  }
}
