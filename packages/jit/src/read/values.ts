import { Cost, Initial, textAt } from '@cborkit/core/kit';
import { Source } from '../source.js';
import { holdsNumbers, maxDepth } from './left-to-core.js';
import type { ShapeReader } from './shape-reader.js';
import { Kind, type Site } from './shapes.js';

/** Code for the values of a site. It takes only what is valid and needs no hook, and calls out for the rest. */
export class ValueSource extends Source {
  constructor(
    readonly shapes: ShapeReader,
    readonly maxMemory: number,
  ) {
    super();
  }

  /** Reads the item at `at`, which is inside the input, into `target`. */
  value(site: Site, target: string): string {
    const { config } = this.shapes;
    const { checkHead, checkFloat, checkText, float } = config.read;
    const has = (kind: Kind) => site.kinds & kind;
    let code = 'b = view.getUint8(at);';
    const when = (test: string, action: string) => {
      code += `if (${test}) { ${action} } else `;
    };
    const fixed = (initial: number, size: number, value: string, cost = 0, test = '') =>
      when(
        `b === ${initial} && at + ${size} <= end ${test}`,
        `${cost ? this.#charge(`${cost}`, 'at') : ''} ${target} = ${value}; at += ${size};`,
      );

    if (has(Kind.Text) && !checkText) {
      const longest = Math.min(Math.floor(config.maxStringSize), 255);
      when(
        `b >= 96 && b <= ${checkHead ? 119 : 120} && (n = b < 120 ? b - 96 : at + 1 < end ? view.getUint8(at + 1) : 256) <= ${longest}
          && (from = at + (b < 120 ? 1 : 2)) + n <= end && (${target} = ${this.use(textAt)}(r, from, from + n)) !== undefined`,
        `${this.#charge(`${Cost.String} + n * 2`, 'at')} at = from + n;`,
      );
    }
    for (const [kind, base, sign] of [
      [Kind.Unsigned, 0, ''],
      [Kind.Negative, 32, '-1 - '],
    ] as const) {
      if (!has(kind)) continue;
      when(`b >= ${base} && b < ${base + 24}`, `${target} = ${sign}(b - ${base}); at++;`);
      if (checkHead) continue;
      fixed(base + 24, 2, `${sign}view.getUint8(at + 1)`);
      fixed(base + 25, 3, `${sign}view.getUint16(at + 1)`);
      fixed(base + 26, 5, `${sign}view.getUint32(at + 1)`, Cost.Number * 2);
      const wide = `${sign}(n * ${2 ** 32} + view.getUint32(at + 5))`;
      fixed(base + 27, 9, wide, Cost.Number * 2, `&& (n = view.getUint32(at + 1)) < ${2 ** 21 - 1}`);
    }
    if (has(Kind.Simple) && !config.simples.slice(20, 23).some(Boolean)) {
      when(`b === ${Initial.Null}`, `${target} = null; at++;`);
      when(`b >> 1 === ${Initial.False >> 1}`, `${target} = b === ${Initial.True}; at++;`);
    }
    if (has(Kind.Float) && config.floats === 'number' && !float && !checkFloat) {
      fixed(Initial.Float64, 9, 'view.getFloat64(at + 1)', Cost.Number);
      fixed(Initial.Float32, 5, 'view.getFloat32(at + 1)', Cost.Number);
    }
    if (site.family) {
      const read = `${this.use(site.family)}.read`;
      when(
        `b === ${site.family.initial} && ${read} !== undefined && (${target} = ${read}(r, view, end, at)) !== undefined`,
        'at = r.offset;',
      );
    }
    if (site.elements) {
      when(`b === 128`, `r.start = at++; ${this.open('0', false)} r.depth--; ${target} = [];`);
      when(
        `b > 128 && b < 155 && (${target} = ${this.#array(site.elements)}(r, view, end, at)) !== undefined`,
        'at = r.offset;',
      );
    }
    return `${code} { r.offset = at; ${target} = ${this.use(this.shapes)}.value(r, view, end); at = r.offset; }`;
  }

  /** Counts an array or a map whose head ends at `at`. If a limit is passed, the reader's own methods say so. */
  open(count: string, isMap: boolean): string {
    const { maxDepth, maxItems, maxArrayLength, maxMapSize } = this.shapes.config;
    const items = `${count} * ${isMap ? 2 : 1}`;
    return `if (++r.depth > ${maxDepth}) r.failLimit('maxDepth');
      if (${count} > ${isMap ? maxMapSize : maxArrayLength} || (r.items += ${items}) > ${maxItems}) r.claim(${count}, ${isMap});
      ${this.#charge(`${Cost.Container} + ${Cost.Slot} * (${count} < end - at ? ${count} : end - at)`)}`;
  }

  #charge(bytes: string, start = 'r.start'): string {
    return `if ((r.memory += ${bytes}) > ${this.maxMemory}) { r.start = ${start}; r.charge(0); }`;
  }

  #array(elements: Site): string {
    return this.declare(`function readArray(r, view, end, at) {
      if (r.depth >= ${maxDepth} || ${this.use(holdsNumbers)}(view, at, end)) return;
      let b, n, from, value, index = 0, count = view.getUint8(at) - 128;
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
