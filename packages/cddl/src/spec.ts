import { type Config, checkOptions } from '@cborkit/core';
import { blankObject, printable } from '@cborkit/core/kit';
import type { Schema } from '@cborkit/schema';
import { type Compiled, compile } from './compile/compile.js';
import type { CompileOptions } from './compile/compiler.js';
import { type CddlError, closest, schemaError } from './error.js';
import type { Rule } from './model.js';
import { defaultConfig, schemaOf } from './schema.js';
import { load, type Resolver, type Source } from './syntax/modules.js';
import { labelsOf, type Validation, validate } from './validate.js';

export interface CddlOptions extends CompileOptions {
  /** Finds the modules of `;# import` and `;# include`. */
  readonly resolve?: Resolver;
  /** The rule to use when none is named. Default: the first. */
  readonly root?: string;
}

export interface ValidateOptions {
  /** Default: the first rule. */
  readonly rule?: string;
  /** Its limits and checks apply to the item. Default: a codec with no extensions. */
  readonly codec?: { readonly config: Config };
}

/** A parsed schema. */
export interface Spec {
  /** The rules that describe an item, in the order written. Groups and generic rules do not. */
  readonly rules: readonly string[];
  /** Faults that did not stop parsing. A rule that depends on one throws it when it is used. */
  readonly warnings: readonly CddlError[];
  /**
   * Checks one encoded item, and builds no value. Bad data is reported, and never thrown.
   *
   * @param bytes - Exactly one item.
   * @example
   * parseCddl('port = 0..65535').validate(Uint8Array.of(0x18, 80)); // { ok: true }
   */
  validate(bytes: Uint8Array | ArrayBuffer, options?: ValidateOptions): Validation;
  /** The schema's names for the array elements and integer keys of an item, by offset. Empty if it is invalid. */
  labels(bytes: Uint8Array | ArrayBuffer, options?: ValidateOptions): Map<number, string>;
  /**
   * A rule as a schema of `@cborkit/schema`.
   *
   * @param rule - Default: the first rule.
   * @example
   * s.bind(parseCddl('point = [x: int, y: int]').schema()).decode(bytes); // { x: 1, y: 2 }
   */
  schema<Value = unknown>(rule?: string): Schema<Value>;
}

/** What the generator needs of a spec. A registered symbol finds it in the ESM and the CJS build alike. */
export const internals: unique symbol = Symbol.for('cborkit.cddl');

export interface Internals extends Compiled {
  ruleOf(name: string | undefined): Rule;
}

export const isText = (value: unknown): boolean => typeof value === 'string';
export const isTextList = (value: unknown): boolean => Array.isArray(value) && value.every(isText);

/** Runs a step that follows the nesting of a schema, which can be deeper than the stack. */
export function withinStack<Result>(step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof RangeError) && (error as Error)?.name !== 'InternalError') throw error;
    throw schemaError('too-complex', 'the schema is too large, or its rules nest too deep');
  }
}

const validateRules = {
  rule: isText,
  codec: (codec: unknown) => !!(codec as ValidateOptions['codec'])?.config,
};

/**
 * Parses a CDDL schema (RFC 8610, 9165 and 9682). It throws a `CddlError` for bad syntax, and for a fault in
 * what the first rule needs.
 *
 * @param sources - The text, or several that make one schema. Give `{ name, text }` to have errors name the file.
 * @param options - How to find modules, and what to do with what cannot be checked.
 * @example
 * const spec = parseCddl('person = { name: tstr, ? age: uint }');
 * spec.validate(encode({ name: 'Ada' })); // { ok: true }
 */
export function parseCddl(sources: Source | readonly Source[], options: CddlOptions = {}): Spec {
  const settings = checkOptions('parseCddl', options, {
    resolve: (value) => typeof value === 'function',
    root: isText,
    skipControls: (value) => typeof value === 'boolean' || isTextList(value),
    undefinedNames: ['refuse', 'any'],
    disabledFeatures: isTextList,
  });
  const found: CddlError[] = [];
  const loaded = withinStack(() => load(sources, settings.resolve, found));
  for (const { verb, module, at } of loaded.unresolved) {
    const error = schemaError('unresolved-module', `the module ${module} was not found`, at);
    if (verb === 'include' && settings.resolve && settings.undefinedNames !== 'any') throw error;
    found.push(error);
  }
  const compiled = withinStack(() => compile(loaded, settings, (warning) => found.push(warning)));
  const { rules, compiler } = compiled;
  const [first] = settings.root === undefined ? rules.values() : [find(settings.root)];

  // These faults wait until the rule is used. A text that lacks several names is a fragment of a larger schema.
  const waits = ({ code }: CddlError) =>
    code === 'unsupported-control' ||
    (code === 'undefined-name' && compiler.missing.size > 1) ||
    (code === 'unresolved-module' && !settings.resolve);
  const fault = first && compiled.faultsOf(first).find((error) => !waits(error));
  if (fault) throw fault;
  // Names that all resemble defined ones are misspelt, wherever they stand. Published schemas do drop the `$`
  // of a socket, so that alone does not keep their other rules from being used.
  const undefinedNames = found.filter(({ code }) => code === 'undefined-name');
  if (
    undefinedNames.length &&
    undefinedNames.every(({ suggestion }) => suggestion && !suggestion.startsWith('$'))
  )
    throw undefinedNames[0];

  function ruleOf(name: string | undefined): Rule {
    const rule = name === undefined ? first : find(name);
    if (!rule) throw schemaError('unknown-rule', 'the schema has no rule that describes an item');
    const [error] = compiled.faultsOf(rule);
    if (error) throw error;
    return rule;
  }

  function find(name: string): Rule {
    const rule = rules.get(name);
    if (rule) return rule;
    const [definition] = compiler.definitions.get(name) ?? [];
    if (!definition)
      throw schemaError(
        'unknown-rule',
        `there is no rule ${printable(`${name}`)}`,
        undefined,
        closest(`${name}`, rules.keys()),
      );
    const reason = definition.parameters.length ? 'needs arguments' : 'is a group';
    throw schemaError('unknown-rule', `${name} ${reason}, so it describes no item`, definition.at);
  }

  const using =
    <Result>(
      owner: string,
      action: (rule: Rule, bytes: Uint8Array | ArrayBuffer, config: Config) => Result,
    ) =>
    (bytes: Uint8Array | ArrayBuffer, given: ValidateOptions = {}) => {
      const { rule, codec } = checkOptions(owner, given, validateRules);
      return action(ruleOf(rule), bytes, codec?.config ?? defaultConfig());
    };
  const spec: Spec = {
    rules: Object.freeze([...rules.keys()]),
    warnings: Object.freeze([...new Map(found.map((warning) => [warning.message, warning])).values()]),
    validate: using('validate', validate),
    labels: using('labels', labelsOf),
    schema: (rule) => schemaOf(ruleOf(rule)),
  };
  return Object.freeze(
    Object.defineProperty(spec, internals, Object.assign(blankObject(), { value: { ...compiled, ruleOf } })),
  );
}
