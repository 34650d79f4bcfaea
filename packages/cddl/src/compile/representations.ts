import { schemaError } from '../error.js';
import { type Bounds, type Group, type Integer, maxUint, narrow, type Site, type Type } from '../model.js';
import type { Range, Representation } from '../syntax/tree.js';
import type { Compiler, Scope } from './compiler.js';
import { anyOf, boundsOf, floats, integers, ints, literal, never, nextFloat, valuesOf } from './scalars.js';

export function rangeType(compiler: Compiler, range: Range, scope: Scope, at: Site): Type {
  const [from, to] = [range.from, range.to].map((side) => {
    const values = valuesOf(compiler.type(side, scope));
    return values?.length === 1 ? values[0] : undefined;
  });
  if (typeof from === 'bigint' && typeof to === 'bigint') {
    return anyOf(integers(from, range.isExclusive ? to - 1n : to, at), at);
  }
  if (typeof from === 'number' && typeof to === 'number') {
    const max = range.isExclusive ? nextFloat(to, -1) : to;
    return from <= max ? floats(from, max, at) : never(at);
  }
  compiler.warn(schemaError('matches-nothing', 'a range needs two integers or two floats', at));
  return never(at);
}

/** The type of `#major.argument`. It is a set of values, and says nothing of how they are encoded. */
export function representationType(compiler: Compiler, syntax: Representation, scope: Scope, at: Site): Type {
  const { major, argument, content } = syntax;
  const any: Type = { kind: 'any', at };
  if (major === undefined) return any;
  const numbers = argument ? boundsOf(compiler.type(argument, scope)) : [{ min: 0, max: narrow(maxUint) }];
  if (!numbers) throw schemaError('invalid-type', `the number of #${major} must be an integer`, at);
  if (major === 6) {
    const inner = () => (content ? compiler.type(content, scope) : any);
    const tags = numbers.map((bounds) =>
      compiler.enclose({ kind: 'tag', at, ...bounds, content: any }, inner),
    );
    return anyOf(tags, at);
  }
  if (major === 7) {
    return anyOf(
      numbers.flatMap((bounds) => simples(bounds, at)),
      at,
    );
  }
  const info = argument ? Number(numbers[0]?.min) : 27;
  if (!(info <= 27 || (info === 31 && major > 1))) return never(at);
  const min = info < 24 ? info : 0;
  const widest = info < 24 ? BigInt(info) : 256n ** BigInt(2 ** (Math.min(info, 27) - 24)) - 1n;
  if (major < 2) return anyOf(major ? ints(~widest, ~min, at) : ints(min, widest, at), at);
  const max = info < 27 ? Number(widest) : Infinity;
  if (major === 2) return { kind: 'bytes', at, min, max };
  if (major === 3) return { kind: 'text', at, min, max, pattern: undefined };
  const entry: Group = {
    kind: 'entry',
    name: undefined,
    key: major === 5 ? any : undefined,
    isCut: false,
    type: any,
  };
  return compiler.container(major === 4 ? 'array' : 'map', at, () => ({
    kind: 'repeat',
    name: undefined,
    min,
    max,
    group: entry,
  }));
}

function simples({ min, max }: Bounds<Integer>, at: Site): Type[] {
  const has = (info: number) => min <= info && info <= max;
  const span = (from: number, to: number): Type[] =>
    min > to || max < from
      ? []
      : [{ kind: 'simple', at, min: Math.max(from, Number(min)), max: Math.min(to, Number(max)) }];
  const width = ([64, 32, 16] as const).find((_, index) => has(27 - index));
  return [
    ...span(0, 19),
    ...[false, true, null, undefined]
      .filter((_, index) => has(20 + index))
      .map((value) => literal(value, at)),
    ...(has(24) ? [{ kind: 'simple', at, min: 32, max: 255 } as const] : span(32, 255)),
    ...(width ? [{ ...floats(-Infinity, Infinity, at), width, nan: true }] : []),
  ];
}
