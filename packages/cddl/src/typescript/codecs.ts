import { keyOf } from '../map-plan.js';
import { type Group, type Integer, maxUint, minInt, stepsOf, type Type } from '../model.js';
import { bracketed, call, constant, quoted } from './layout.js';
import type { Names } from './names.js';

/** Prints the calls to the runtime that make a type again. */
export class CodecPrinter {
  constructor(readonly names: Names) {}

  #type(type: Type): string {
    return this.names.types.get(type) ?? this.definition(type);
  }

  definition(type: Type): string {
    switch (type.kind) {
      case 'any':
        return call('any');
      case 'rule':
        return this.#type(type.body());
      case 'int':
        if (type.min === 0) return call('uint', ...given([type.max], [maxUint]));
        return call('int', ...given([type.min, type.max], [minInt, maxUint]));
      case 'bignum':
        return call(
          'bignum',
          `${type.tag}`,
          ...given([type.min, type.max], type.tag === 2 ? [0, Infinity] : [-Infinity, -1]),
        );
      case 'float':
        return call(
          'float',
          ...(type.nan ? given([type.width], [64]) : [type.width, type.min, type.max].map(constant)),
        );
      case 'text':
        if (type.pattern)
          return call('text', `${type.min}`, `${type.max}`, call('pattern', quoted(type.pattern.source)));
        return call('text', ...given([type.min, type.max], [0, Infinity]));
      case 'bytes':
        return call('bytes', ...given([type.min, type.max], [0, Infinity]));
      case 'literal':
        return call(
          'literal',
          type.value instanceof Uint8Array
            ? `new Uint8Array([${type.value.join(', ')}])`
            : constant(type.value),
        );
      case 'simple':
        return call('simple', `${type.min}`, `${type.max}`);
      case 'bits':
        return call('bits', ...type.allowed.map(({ min, max }) => `[${min}, ${max}]`));
      case 'tag': {
        const [min, max] = [type.min, type.max].map(constant);
        return call('tag', min === max ? min : `[${min}, ${max}]`, this.#type(type.content));
      }
      case 'boxed': {
        let inner = type.type;
        while (inner.kind === 'rule' && !this.names.types.has(inner)) inner = inner.body();
        if (inner.kind === 'tag' && !this.names.types.has(inner))
          return call('boxedTag', constant(type.tag), this.#type(inner.content));
        return call('boxed', constant(type.tag), this.#type(inner));
      }
      case 'embedded':
        return call(type.isSequence ? 'cborSequence' : 'cbor', this.#type(type.content));
      case 'both':
        return call(type.isNegated ? 'except' : 'both', this.#type(type.type), this.#type(type.other));
      case 'choice':
        return this.#choice(type.options);
      case 'array':
      case 'map':
        return call(type.kind, ...this.steps(type.group));
    }
  }

  /** Consecutive tags that hold the same type are printed once. */
  #choice(options: readonly Type[]): string {
    const printed = options.map((option) => this.#type(option));
    if (printed.join() === 'c.literal(false),c.literal(true)') return call('bool');
    const tagAt = (index: number) => /^c\.boxedTag\((\d+), (.*)\)$/s.exec(printed.at(index) ?? '');
    const parts: string[] = [];
    for (let index = 0; index < printed.length; index++) {
      const first = tagAt(index);
      let count = 1;
      while (first && printed.at(index + count) === `c.boxedTag(${Number(first[1]) + count}, ${first[2]})`)
        count++;
      parts.push(
        first && count > 1
          ? call('boxedTags', first[1], `${Number(first[1]) + count - 1}`, first[2])
          : printed[index],
      );
      index += count - 1;
    }
    return call('choice', ...parts);
  }

  steps(group: Group): string[] {
    return stepsOf(group).map((step) => this.#step(step));
  }

  #step(step: Group): string {
    switch (step.kind) {
      case 'group':
        return this.names.groups.get(step) as string;
      case 'sequence':
        return call('repeat', '1', '1', ...this.steps(step));
      case 'alternatives':
        return call('oneOf', ...step.groups.map((option) => bracketed('[', this.steps(option), ']')));
      case 'repeat': {
        const { min, max, name } = step;
        const steps = this.steps(step.group);
        const short = min ? undefined : max === 1 ? 'optional' : max === Infinity ? 'many' : undefined;
        const repetition = short ? call(short, ...steps) : call('repeat', `${min}`, `${max}`, ...steps);
        return name === undefined ? repetition : call('list', quoted(name), repetition);
      }
    }
    const { name, key, isCut } = step;
    const type = this.#type(step.type);
    if (name === undefined)
      return key ? call('member', this.#type(key), type, ...(isCut ? ['true'] : [])) : type;
    if (!key) return call('element', quoted(name), type);
    const own = keyOf(step);
    const args = `${own}` === name ? [constant(own), type] : [quoted(name), type, constant(own)];
    return call(isCut ? 'field' : 'openField', ...args);
  }
}

/** The arguments, without the last ones that have their default. */
function given(values: readonly Integer[], defaults: readonly Integer[]): string[] {
  return values
    .slice(0, values.map((value, index) => value === defaults[index]).lastIndexOf(false) + 1)
    .map(constant);
}
