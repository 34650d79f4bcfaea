import type { Config } from './config.js';
import type { Extension, ReadHooks, WriteHooks } from './extension.js';
import { checkOptions, isFunction, mapValues } from './options.js';

type Hook = (...values: unknown[]) => unknown;
type HookTable = Record<string, Hook | undefined>;
type Claim = (label: string, hook: Hook, isValid: unknown, key?: unknown) => Hook;

const unchanged = (value: unknown) => value;
const nothing = () => undefined;

// The end of each chain. These call methods, so that a program that only reads bundles no writer.
const lastReadSteps: ReadHooks = {
  item: (reader, read) => read(reader),
  float: (reader) => reader.float(),
  bytes: (reader) => reader.bytes(),
  map: (reader) => reader.plainMap(),
  key: unchanged,
  entry: unchanged,
  open: nothing,
  string: nothing,
  reference: nothing,
};
const lastWriteSteps: WriteHooks = {
  item: (value, writer, write) => write(value, writer),
  float: (value, writer) => writer.plainFloat(value),
  text: (value, writer) => writer.plainText(value),
  bytes: (value, writer) => writer.plainBytes(value),
  key: (value, writer) => writer.steps.value(value, writer),
  value: (value, writer) => writer.steps.value(value, writer),
  object: (value, writer) => writer.steps.object(value, writer),
  array: (value, writer) => writer.steps.array(value, writer),
  map: (value, writer) => writer.steps.map(value, writer),
  fallback: (value, writer) => writer.steps.fallback(value, writer),
};

// Every table has every hook, set or not, so that hot code meets one object shape in all codecs.
const hookTable = (steps: object, names: string) =>
  Object.fromEntries(
    [
      ...Object.keys(steps),
      ...`checkBigInt checkFloat checkText checkTag checkKey checkRounding ${names}`.split(' '),
    ].map((name) => [name, undefined]),
  );

export const hookTables = (): Pick<Config, 'read' | 'write'> => ({
  read: hookTable(lastReadSteps, 'checkHead bytesAsText textAsBytes'),
  write: hookTable(lastWriteSteps, 'prefix fixedBytes compareKeys'),
});

const givenHooks = (name: string, hooks: object = {}, known: object) =>
  Object.entries(
    checkOptions(
      name,
      hooks,
      mapValues(known, () => isFunction),
    ),
  ).filter((entry) => entry[1]) as [string, Hook][];

/** Adds an extension's checks to the earlier ones, and claims its other hooks. */
export function addHooks(config: Config, extension: Extension, claim: Claim): void {
  for (const side of ['read', 'write'] as const) {
    const table = config[side] as HookTable;
    for (const [name, hook] of givenHooks(extension.name, extension[side], table)) {
      const earlier = table[name];
      if (!name.startsWith('check')) table[name] = claim(`${side}.${name}`, hook, true);
      else if (!earlier || earlier === hook) table[name] = hook;
      else {
        table[name] = (a, b, c, d) => {
          earlier(a, b, c, d);
          hook(a, b, c, d);
        };
      }
    }
  }
}

/** Puts the wrappers around each hook's owner or its default, the first extension's outermost. */
export function chainHooks(config: Config, extensions: Extension[]): void {
  const wrap = (table: object, steps: object, owner: string, wrappers?: object) => {
    for (const [name, wrapper] of givenHooks(owner, wrappers, steps)) {
      const hook = wrapper((table as HookTable)[name] ?? (steps as HookTable)[name], config);
      (table as HookTable)[name] = checkOptions(owner, { [name]: hook ?? 0 }, { [name]: isFunction })[
        name
      ] as Hook;
    }
  };
  for (const { name, wrapRead, wrapWrite } of extensions.reverse()) {
    wrap(config.read, lastReadSteps, name, wrapRead);
    wrap(config.write, lastWriteSteps, name, wrapWrite);
  }
}
