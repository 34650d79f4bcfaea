// Each generated function handles the usual form of its item, and hands all else to the node's plain
// reader, so that errors have one source. It is fast because every call and store in it
// sees one type only. Literals and `new Array` are avoided: engines may decide to allocate them in old
// space, which halves the speed.
import type { ReadItem } from '@cborkit/core';
import { Cost, Initial, Major, MapKeys } from '@cborkit/core/kit';
import { widestFloat } from '../arrays.js';
import { childOf, emptyArray } from '../child.js';
import { largestShortInfo } from '../integers.js';
import { hasUsualSimples } from '../literals.js';
import type { Binder, FinishMap, Layout, Node, Place } from '../node.js';
import { type Properties, setOwn } from '../objects.js';
import { absent, fillAbsent } from '../struct/layout.js';
import { keyPatterns, piecesOf } from './keys.js';
import { maxFields, quote, Source } from './source.js';

export function compileReader(node: Node, binder: Binder, place: Place): ReadItem {
  const plain = node.reader(binder, place);
  const source = new Source();
  const body = bodyOf(node, { source, binder, handOver: `return ${source.use(plain)}(reader);` });
  if (!body) return plain;
  return source.build(
    'reader',
    `const view = reader.view, end = reader.input.length, start = reader.offset;
    let at = start, initial = ${nextByte};
    ${body}`,
  );
}

interface Scope {
  readonly source: Source;
  readonly binder: Binder;
  /** A statement that leaves the whole item to the plain reader. */
  readonly handOver: string;
}

// A break fits no destination, so at the end of the input the plain reader takes over.
const nextByte = 'at < end ? view.getUint8(at) : 0xff';
const charge = (bytes: number) => (bytes ? `reader.charge(${bytes});` : '');
const advance = `at = reader.offset; initial = ${nextByte};`;

function bodyOf({ structure }: Node, scope: Scope): string | undefined {
  if (structure?.is === 'array') return readArray(structure.element, structure.min, structure.max, scope);
  if (structure?.is === 'tuple') {
    const { elements } = structure;
    return readFixed(elements, [...elements.keys()], `[${variables(elements)}]`, scope);
  }
  if (structure?.is !== 'struct') return undefined;
  const { slots, rest, isArray, cost } = structure.layout;
  if (!isArray) return readMap(structure.layout, structure.finisher(scope.binder), scope);
  const names = slots.map((slot) => slot.name);
  const type = scope.source.use(plainConstructor(rest ? [...names, rest.name] : names, () => false));
  const nodes = slots.map((slot) => slot.node);
  return readFixed(
    nodes,
    names,
    `new ${type}(${rest ? [...variables(slots), '[]'] : variables(slots)})`,
    scope,
    cost,
  );
}

/** Statements that read the item at `at`, which is `reader.offset` and starts with `initial`, into `target`. */
function readInto(target: string, node: Node, scope: Scope): string {
  const { structure } = node;
  const { config } = scope.binder;
  const call = `${target} = ${scope.source.use(scope.binder.read(node))}(reader);`;
  const oneByte = (test: string, value: string) =>
    `if (${test}) { ${target} = ${value}; reader.offset = at + 1; } else`;
  switch (structure?.is) {
    case 'text':
      return `if (initial >> 5 === ${Major.Text}) ${target} = reader.text(); else ${call}`;
    case 'integer': {
      const { min, max } = structure;
      return `${min <= 0 && max >= 23 ? oneByte('initial < 24', 'initial') : ''}
        if (initial >> 5 > ${Major.Negative} || typeof (${target} = reader.integer()) !== 'number' ||
          ${target} < ${min} || ${target} > ${max}) { reader.offset = at; ${call} }
        else if ((initial & 31) > ${largestShortInfo}) ${charge(Cost.Number)}`;
    }
    case 'number':
    case 'float':
      return `if (initial >= ${Initial.Float16} && initial <= ${widestFloat(node)}) {
          ${target} = reader.float(); ${charge(Cost.Number)}
        } else ${structure.is === 'number' ? `${oneByte('initial < 24', 'initial')} if (initial <= ${largestShortInfo}) ${target} = reader.integer(); else` : ''} ${call}`;
    case 'boolean':
      return hasUsualSimples(config)
        ? `${oneByte(`(initial | 1) === ${Initial.True}`, `initial === ${Initial.True}`)} ${call}`
        : call;
    case 'literal':
      return hasUsualSimples(config) && node.accepts(null)
        ? `${oneByte(`initial === ${Initial.Null}`, 'null')} ${call}`
        : call;
    case 'nullable':
      return `${hasUsualSimples(config) ? oneByte(`initial === ${Initial.Null}`, 'null') : ''}
        if (initial >> 5 < ${Major.Tag}) { ${readInto(target, structure.inner, scope)} } else ${call}`;
    case 'array':
      return structure.min
        ? call
        : `${oneByte(`initial === 0x80 && reader.depth < ${config.maxDepth}`, `(reader.charge(${Cost.Container}), Array(0))`)} ${call}`;
    default:
      if (!node.members) return call;
      return `if (${scope.source.use(childOf(node, scope.binder).ways)}[initial] && initial !== ${emptyArray}) ${target} = reader.value(); else ${call}`;
  }
}

function readArray(element: Node, min: number, max: number, scope: Scope): string | undefined {
  // The plain reader has a loop of its own for floats.
  if (widestFloat(element)) return undefined;
  // A length that is out of bounds is refused before any element is read, as the plain reader does.
  return `if (initial >> 5 !== ${Major.Array} || initial === 0x9f) ${scope.handOver}
    const items = reader.items, memory = reader.memory, count = reader.array();
    if (count < ${min} || count > ${max} || reader.items > end) {
      reader.offset = start; reader.items = items; reader.memory = memory; reader.leave(); ${scope.handOver}
    }
    const array = Array(count);
    let index = 0, value;
    try {
      for (; index < count; index++) { ${advance} ${readInto('value', element, scope)} array[index] = value; }
    } catch (error) { throw reader.under(index, error); }
    reader.depth--;
    return array;`;
}

function readFixed(nodes: readonly Node[], keys: readonly unknown[], result: string, scope: Scope, cost = 0) {
  if (nodes.length > 23) return undefined;
  const reads = nodes.map(
    (node, index) => `step = ${index}; ${advance} ${readInto(`v${index}`, node, scope)}`,
  );
  return `if (initial !== ${0x80 + nodes.length}) ${scope.handOver}
    reader.array(); ${charge(cost)}
    let ${['step = 0', ...variables(nodes)]};
    try { ${reads.join('\n')} } catch (error) { throw reader.under(${scope.source.use(keys)}[step], error); }
    reader.depth--;
    return ${result};`;
}

// After a map with other keys, this many go to the plain reader, which learns any order.
const mapsPerPause = 32;

/** Reads fields for as long as they come in the codec's order, and leaves the others to the plain loop. */
function readMap(layout: Layout, finish: FinishMap, scope: Scope): string | undefined {
  const { source, binder } = scope;
  const patterns = keyPatterns(layout, binder.config);
  if (patterns.length < layout.slots.length || patterns.length > maxFields) return undefined;
  const slots = patterns.map(({ index }) => layout.slots[index]);
  const { checkKey } = binder.config.read;
  const none = source.use(absent);
  const reads = patterns.map(({ bytes }, index) => {
    const tests = piecesOf(bytes).map(
      ({ type, offset, value }) => `view.get${type}(at + ${offset}, true) === ${value}`,
    );
    const check = 'step = -1; keys.check(reader, at);';
    return `at = reader.offset;
      if (index < count && at + ${bytes.length} < end && ${tests.join(' && ')}) {
        reader.offset = at + ${bytes.length}; ${checkKey ? check : ''}
        step = ${index}; index++; initial = view.getUint8(at += ${bytes.length});
        ${readInto(`v${index}`, slots[index].node, scope)}
      } ${slots[index].isRequired ? 'else break fields;' : ''}`;
  });
  const type = plainConstructor(
    slots.map((slot) => slot.name),
    (index) => !slots[index].isRequired,
  );
  const gather = (values: unknown[]) => {
    const object: Properties = {};
    for (let index = 0; index < values.length; index++) {
      if (values[index] !== absent) setOwn(object, slots[index].name, values[index]);
    }
    return object;
  };
  const lacksDefault = slots.flatMap(({ fill }, index) => (fill ? `v${index} === ${none}` : [])).join(' || ');
  const pause = source.use({ left: 0 });
  return `if (initial >> 5 !== ${Major.Map} || initial === 0xbf) ${scope.handOver}
    if (${pause}.left > 0) { ${pause}.left--; ${scope.handOver} }
    const count = reader.map(), keys = ${checkKey && `new ${source.use(MapKeys)}()`};
    ${charge(layout.cost)}
    let ${['index = 0, step = -1, object', ...slots.map((_, index) => `v${index} = ${none}`)]};
    fields: {
      try { ${reads.join('\n')} } catch (error) {
        throw step < 0 ? error : reader.under(${source.use(slots)}[step].name, error);
      }
      if (index < count) break fields;
      object = new ${source.use(type)}(${variables(slots)});
      if (${lacksDefault || false}) ${source.use(fillAbsent)}(reader, ${source.use(layout)}, object, start);
      ${layout.rest ? store('object', layout.rest.name, 'new Map()', source) : ''}
      reader.depth--;
      return object;
    }
    ${pause}.left = ${mapsPerPause};
    object = ${source.use(gather)}([${variables(slots)}]);
    return ${source.use(finish)}(reader, object, start, count, index, keys);`;
}

/**
 * A constructor of plain objects, with a parameter for each name; those that `mayLack` can be `absent`.
 */
function plainConstructor(names: readonly string[], mayLack: (index: number) => boolean): unknown {
  const source = new Source();
  const stores = names.map((name, index) => {
    const test = mayLack(index) ? `if (v${index} !== ${source.use(absent)})` : '';
    return `${test} ${store('this', name, `v${index}`, source)}`;
  });
  const type = source.build<{ prototype: object }>(`${variables(names)}`, stores.join('\n'), 'Object');
  type.prototype = Object.prototype;
  return type;
}

const variables = (items: readonly unknown[]) => items.map((_, index) => `v${index}`);

const store = (object: string, name: string, value: string, source: Source) =>
  name in Object.prototype
    ? `${source.use(setOwn)}(${object}, ${quote(name)}, ${value});`
    : `${object}[${quote(name)}] = ${value};`;
