import { checkOptions } from '@cborkit/core';
import { schemaError } from '../error.js';
import { type Internals, internals, isText, isTextList, type Spec, withinStack } from '../spec.js';
import { CodecPrinter } from './codecs.js';
import { arrow, bracketed, quoted } from './layout.js';
import { Names } from './names.js';
import { TypePrinter } from './types.js';

export interface TypeScriptOptions {
  /** The rules to generate, with all that they use. Default: every rule. */
  readonly rules?: readonly string[];
  /** The module to import the runtime from. Default: `@cborkit/cddl/runtime`. */
  readonly runtime?: string;
}

/**
 * Makes a TypeScript module with a type and a codec for each rule. The module needs no parser.
 *
 * @param spec - What `parseCddl` returned.
 * @param options - Which rules to generate, and where the runtime is.
 * @example
 * generateTypeScript(parseCddl('point = [x: int, y: int]')); // has `export type Point` and `export const Point`
 */
export function generateTypeScript(spec: Spec, options: TypeScriptOptions = {}): string {
  const { rules: wanted, runtime = '@cborkit/cddl/runtime' } = checkOptions('generateTypeScript', options, {
    rules: isTextList,
    runtime: isText,
  });
  const compiled = (spec as { [internals]?: Internals } | undefined)?.[internals];
  if (!compiled) throw schemaError('invalid-option', 'generateTypeScript: expected what parseCddl returns');
  const { compiler, rules, ruleOf, faultsOf } = compiled;
  const blocks = ['// Generated from CDDL by cborkit. Change the schema and generate again; do not edit.'];
  const leftOut: string[] = [];
  const roots = wanted?.map(ruleOf) ?? (rules.size ? [ruleOf(undefined)] : []);
  for (const rule of wanted ? [] : rules.values()) {
    const [fault] = faultsOf(rule);
    if (fault)
      leftOut.push(`// ${rule.name} is left out: ${fault.message.replace(/[\p{C}\u2028\u2029]/gu, ' ')}`);
    else roots.push(rule);
  }
  blocks[0] += roots.length ? `\nimport * as c from ${quoted(runtime)};` : '\nexport {};';
  if (leftOut.length) blocks.push(leftOut.join('\n'));

  return withinStack(() => {
    const names = new Names(compiler, roots, rules.values());
    const types = new TypePrinter(compiler, names);
    const codecs = new CodecPrinter(names);
    for (const [type, name] of names.types) {
      const title = type.kind === 'rule' ? type.name : (type.at?.rule as string);
      const declaration = types.declaration(
        name,
        type.kind === 'rule' ? type.at?.rule : undefined,
        types.definition(type),
      );
      const codec = arrow(
        `export const ${name}: c.Rule<${name}> = /* @__PURE__ */ c.rule(${quoted(title)}, () =>`,
        codecs.definition(type),
      );
      blocks.push(`${declaration}\n${codec}`, ...types.groupDeclarations.splice(0));
    }
    for (const [group, name] of names.groups) {
      const steps = bracketed('[', codecs.steps(group.body()), ']');
      blocks.push(
        arrow(`const ${name}: c.Part = /* @__PURE__ */ c.group(${quoted(group.name)}, () =>`, steps),
      );
    }
    return `${blocks.join('\n\n')}\n`;
  });
}
