import type { Config } from '../config.js';
import type { ReadHooks, WriteHooks } from '../extension.js';
import type { Facet, FacetInput } from '../facet.js';
import { checkOptions, isFunction, mapValues } from '../options.js';

type Wrapper<Hook> = (next: Hook, config: Config) => Hook;

/** Each wrapper is called once for a codec, with the rest of the chain, and returns the hook. */
type Wrappers<Hooks, Name extends keyof Hooks> = { readonly [Step in Name]?: Wrapper<Required<Hooks>[Step]> };

export type ReadWrappers = Wrappers<
  ReadHooks,
  'item' | 'value' | 'float' | 'bytes' | 'map' | 'key' | 'entry' | 'open' | 'string' | 'reference'
>;
export type WriteWrappers = Wrappers<
  WriteHooks,
  'item' | 'value' | 'float' | 'text' | 'key' | 'bytes' | 'object' | 'array' | 'map' | 'fallback'
>;

/** A facet is combined while the tables of hooks are still open, which lets this one put its chains there. */
function link(side: 'read' | 'write', lastSteps: object, given: object): FacetInput {
  const facet = {
    key: Symbol.for(`cborkit.${side}`),
    combine(inputs: Record<string, Wrapper<unknown> | undefined>[], config: Config) {
      const hooks = config[side] as Record<string, unknown>;
      for (const wrappers of inputs.reverse()) {
        for (const [name, last] of Object.entries(lastSteps)) {
          hooks[name] = wrappers[name]?.(hooks[name] ?? last, config) ?? hooks[name];
        }
      }
    },
  };
  return {
    facet: facet as unknown as Facet<unknown, unknown>,
    input: checkOptions(
      side,
      given,
      mapValues(lastSteps, () => isFunction),
    ),
  };
}

// The last steps go through the cursor, so that a program that only reads bundles no writer.
const unchanged = (value: unknown) => value;
const nothing = () => undefined;

/**
 * Wraps hooks for reading, so that a hook can pass a value on: to the next extension's, and in the end
 * to the default. The extension that is listed first is asked first. The result goes into `provides`.
 *
 * @param wrappers For each hook, a function from the rest of the chain to the hook.
 * @example
 * const lowerCase = wrapRead({ key: (next) => (key, reader) => next(`${key}`.toLowerCase(), reader) });
 * createCodec({ extensions: [{ name: 'lowerCase', provides: [lowerCase] }] });
 */
export function wrapRead(wrappers: ReadWrappers): FacetInput {
  const lastSteps: ReadHooks = {
    item: (reader, read) => read(reader),
    value: (reader) => reader.steps.value(reader),
    float: (reader) => reader.float(),
    bytes: (reader) => reader.bytes(),
    map: (reader, asMap) => reader.steps.map(reader, asMap),
    key: unchanged,
    entry: unchanged,
    open: nothing,
    string: nothing,
    reference: nothing,
  };
  return link('read', lastSteps, wrappers);
}

/**
 * The same as `wrapRead`, for writing.
 *
 * @param wrappers For each hook, a function from the rest of the chain to the hook.
 * @example
 * const trimmed = wrapWrite({ text: (next) => (text, writer) => next(text.trim(), writer) });
 * createCodec({ extensions: [{ name: 'trimmed', provides: [trimmed] }] });
 */
export function wrapWrite(wrappers: WriteWrappers): FacetInput {
  const pastHook: WriteHooks['value'] = (value, writer) => writer.steps.value(value, writer, true);
  const lastSteps: WriteHooks = {
    item: (value, writer, write) => write(value, writer),
    value: pastHook,
    key: pastHook,
    float: (value, writer) => writer.plainFloat(value),
    text: (value, writer) => writer.plainText(value),
    bytes: (value, writer) => writer.plainBytes(value),
    object: (value, writer) => writer.steps.object(value, writer),
    array: (value, writer) => writer.steps.array(value, writer),
    map: (value, writer) => writer.steps.map(value, writer),
    fallback: (value, writer) => writer.steps.fallback(value, writer),
  };
  return link('write', lastSteps, wrappers);
}
