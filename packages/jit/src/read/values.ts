import { Cost, Initial } from '@cborkit/core/kit';
import { Source } from '../source.js';
import { holdsNumbers, maxDepth } from './left-to-core.js';
import { readFloat, readInteger, readText } from './scalars.js';
import type { ShapeReader } from './shape-reader.js';
import { Kind, type Site } from './shapes.js';

/** Code for the values of a site. It takes only what is valid and needs no hook, and calls out for the rest. */
export class ValueSource extends Source {
  constructor(readonly shapes: ShapeReader) {
    super();
  }

  /** Reads the item at `at`, which is inside the input, into `target`. */
  value(site: Site, target: string): string {
    const { config } = this.shapes;
    const { checkHead, checkFloat, checkText, float } = config.read;
    const has = (kind: Kind) => site.kinds & kind;
    const inline: string[] = [];
    const calls: [test: string, read: string][] = [];
    for (const [kind, base, small] of [
      [Kind.Unsigned, 0, 'b'],
      [Kind.Negative, 32, '31 - b'],
    ] as const) {
      if (!has(kind)) continue;
      inline.push(`if (b >= ${base} && b < ${base + 24}) { ${target} = ${small}; at++; }`);
      if (!checkHead) calls.push([`b >> 2 === ${(base + 24) >> 2}`, this.use(readInteger)]);
    }
    if (has(Kind.Simple) && !config.simples.slice(20, 23).some(Boolean)) {
      inline.push(`if (b === ${Initial.Null}) { ${target} = null; at++; }`);
      inline.push(`if (b >> 1 === ${Initial.False >> 1}) { ${target} = b === ${Initial.True}; at++; }`);
    }
    if (has(Kind.Text) && !checkText && config.maxStringSize > 255)
      calls.push([`b >= 96 && b <= ${checkHead ? 119 : 120}`, this.use(readText)]);
    if (has(Kind.Float) && config.floats === 'number' && !float && !checkFloat)
      calls.push([`b >> 1 === ${Initial.Float32 >> 1}`, this.use(readFloat)]);
    if (site.family) {
      const read = `${this.use(site.family)}.read`;
      calls.push([`b === ${site.family.initial} && ${read} !== undefined`, read]);
    }
    if (site.elements) {
      inline.push(`if (b === 128) { r.start = at++; ${this.open('0', false)} r.depth--; ${target} = []; }`);
      calls.push(['b > 128 && b < 155', this.#array(site.elements)]);
    }
    const call = calls.map(([test, read]) => `${test} ? ${read}(r, view, end, at, b) : `).join('');
    return `b = view.getUint8(at);
      ${inline.map((code) => `${code} else `).join('')} {
        ${target} = ${call} undefined;
        if (${target} === undefined) { r.offset = at; ${target} = ${this.use(this.shapes)}.value(r, view, end); }
        at = r.offset;
      }`;
  }

  /** Counts an array or a map whose head ends at `at`. If a limit is passed, the reader's own methods say so. */
  open(count: string, isMap: boolean): string {
    const { maxDepth, maxItems, maxArrayLength, maxMapSize } = this.shapes.config;
    const items = `${count} * ${isMap ? 2 : 1}`;
    return `if (++r.depth > ${maxDepth}) r.failLimit('maxDepth');
      if (${count} > ${isMap ? maxMapSize : maxArrayLength} || (r.items += ${items}) > ${maxItems}) r.claim(${count}, ${isMap});
      n = ${count} < end - at ? ${count} : end - at;
      r.charge(${Cost.Container} + ${Cost.Slot} * n);`;
  }

  #array(elements: Site): string {
    return this.declare(`function readArray(r, view, end, at, b) {
      if (r.depth >= ${maxDepth} || ${this.use(holdsNumbers)}(view, at, end)) return;
      let n, value, index = 0, count = b - 128;
      if (count < 24) { r.start = at++; ${this.open('count', false)} }
      else { r.offset = at; count = r.array(); at = r.offset; }
      const array = r.items <= end ? new Array(count) : [];
      try {
        for (; index < count; index++) {
          if (at >= end) { r.offset = at; r.peek(); }
          r.start = at;
          ${this.value(elements, 'value')}
          array[index] = value;
        }
      } catch (error) {
        throw r.under(index, error);
      }
      r.offset = at;
      r.depth--;
      return array;
    }`);
  }
}
