import {
  type Config,
  ConfigError,
  checkOptions,
  EncodeError,
  type Extension,
  type Reader,
  type Writer,
} from '@cborkit/core';
import {
  Cost,
  type ReadWrappers,
  sharedFacet,
  type WriteWrappers,
  wrapRead,
  wrapWrite,
} from '@cborkit/core/kit';
import { hasOwnKeys, withOwnKeys } from './own-keys.js';

type Key = string | number;

/** The key on the wire for each property name. */
export type KeyTable = Readonly<Record<string, Key>>;

/** Either function may be left out, and may give `undefined` to leave a key as it is. */
export interface KeyFunctions {
  /** The key on the wire for a property name. */
  encode?(name: string): Key | undefined;
  /** The property name for a text or integer key. */
  decode?(key: Key): Key | undefined;
}

interface Renaming {
  toKey(name: string, writer: Writer): unknown;
  toName(key: Key, cursor: Reader | Writer): unknown;
}

const renamings = /* @__PURE__ */ sharedFacet('cborkit.renamings', (all: readonly Renaming[]) => all);

const isKey = (key: unknown): key is Key => typeof key === 'string' || Number.isSafeInteger(key);

function failOption(message: string): never {
  throw new ConfigError(`renameKeys: ${message}`, { code: 'invalid-option' });
}

function byTable(table: KeyTable): Renaming {
  const keys = new Map(Object.entries(table));
  const names = new Map([...keys].map(([name, key]) => [key, name]));
  if (names.size < keys.size) failOption('two names have the same key');
  return {
    toKey(name, writer) {
      if (!keys.has(name) && names.has(name)) {
        writer.fail(
          EncodeError,
          'ambiguous-key',
          'this name is the key of another, and would come back as that',
        );
      }
      return keys.get(name);
    },
    toName: (key) => names.get(key),
  };
}

function byFunctions({ encode, decode }: KeyFunctions): Renaming {
  return {
    toKey: (name) => encode?.(name),
    toName(key, { context }) {
      if (typeof key === 'string') return decode?.(key);
      // A function that was written for text throws on a number. It then gets no more of this item's.
      context.textOnlyRenamers ??= new Set();
      const unfit = context.textOnlyRenamers as Set<unknown>;
      try {
        return unfit.has(decode) ? key : decode?.(key);
      } catch (error) {
        if (!(error instanceof TypeError)) throw error;
        unfit.add(decode);
      }
    },
  };
}

/**
 * Gives the properties of objects other keys on the wire, in both directions. A `Map` keeps its keys.
 *
 * @param renaming A table from property name to text or integer key, or the functions `encode` and `decode`.
 * @example
 * const senml = createCodec({ extensions: [renameKeys({ n: 0, u: 1, v: 2 })] });
 * senml.encode({ n: 'temperature', v: 23 }); // {0: "temperature", 2: 23}
 */
export function renameKeys(renaming: KeyTable | KeyFunctions): Extension {
  const entries = Object.entries(renaming ?? {});
  const isFunction = (value: unknown) => typeof value === 'function';
  const hasFunctions = entries.some(([, value]) => isFunction(value));
  const rules = hasFunctions
    ? { encode: isFunction, decode: isFunction }
    : Object.fromEntries(entries.map(([name]) => [name, isKey]));
  const settings = checkOptions('renameKeys', renaming, rules);
  const own = hasFunctions ? byFunctions(settings as KeyFunctions) : byTable(settings as KeyTable);
  // Several renamings make one pipeline, which the hooks of the first run.
  const first =
    <Hook>(wrap: (next: Hook, config: Config) => Hook) =>
    (next: Hook, config: Config) =>
      config.facet(renamings)[0] === own ? wrap(next, config) : next;
  return {
    name: 'renameKeys',
    settings,
    provides: [
      renamings.of(own),
      wrapRead({ key: first(readKey), map: first(readMap) }),
      wrapWrite({ key: first(writeKey), map: first(writeMap) }),
    ],
  };
}

type ReadStep<Name extends 'key' | 'map'> = Required<ReadWrappers>[Name];
type WriteStep<Name extends 'key' | 'map'> = Required<WriteWrappers>[Name];

const nameOf = (key: unknown, cursor: Reader | Writer) =>
  cursor.config
    .facet(renamings)
    .reduceRight((last, { toName }) => (isKey(last) ? (toName(last, cursor) ?? last) : last), key);

const readKey: ReadStep<'key'> = (next) => (given, reader) => {
  const key = next(given, reader);
  const name = nameOf(key, reader);
  const renamed = reader.context.renamedKeys;
  if (name !== key && renamed) {
    reader.charge(Cost.Box);
    (renamed as unknown[][]).push([name, key]);
  }
  return name;
};

// Whether a map becomes an object is known only at its end. If it does not, it gets its own keys back.
const readMap: ReadStep<'map'> = (next, config) => (reader, asMap) => {
  const { context } = reader;
  const outer = context.renamedKeys;
  const renamed: [name: unknown, key: unknown][] = [];
  context.renamedKeys = renamed;
  const map = next(reader, asMap);
  context.renamedKeys = outer;
  if (renamed.length && map instanceof Map) {
    const entries = [...map];
    if (config.maps === 'map' && entries.every(([name]) => typeof name === 'string')) return map;
    const keys = new Map(renamed);
    map.clear();
    for (const [name, value] of entries) map.set(keys.get(name) ?? name, value);
  }
  return map;
};

const writeKey: WriteStep<'key'> = (next, config) => (name, writer) => {
  if (hasOwnKeys(writer)) return next(name, writer);
  const key = config
    .facet(renamings)
    .reduce<unknown>(
      (last, { toKey }) => (typeof last === 'string' ? (toKey(last, writer) ?? last) : last),
      name,
    );
  if (typeof key === 'string') next(key, writer);
  else if (isKey(key)) writer.integer(key as number);
  else writer.fail(EncodeError, 'bad-key', 'a renamed key must be text or an integer');
};

const writeMap: WriteStep<'map'> = (next) => (map, writer) => {
  // Unless a tag tells them that it is a Map, readers rename its keys, and two may become one.
  if (new Set([...map.keys()].map((key) => nameOf(key, writer))).size < map.size) writer.verify();
  withOwnKeys(writer, () => next(map, writer));
};
