// As in read.ts, generated code handles the usual values and hands all else to the plain writers.
import type { WriteItem } from '@cborkit/core';
import { Initial, Major } from '@cborkit/core/kit';
import { hasUsualSimples } from '../literals.js';
import type { Binder, Layout, Node, Place, Slot } from '../node.js';
import { isObject } from '../objects.js';
import { absent, checkDeclared, keysToWrite, refusesUndeclared, valueToWrite } from '../struct/layout.js';
import { mayWriteNull } from '../union/wires.js';
import { isExact, piecesOf } from './keys.js';
import { maxFields, quote, Source } from './source.js';

export function compileWriter(node: Node, binder: Binder, place: Place): WriteItem {
  const plain = node.writer(binder, place);
  const source = new Source();
  const body = bodyOf(node, { source, binder, handOver: `return ${source.use(plain)}(whole, writer);` });
  return body ? source.build('whole, writer', `let value, at, view, step = 0; ${body}`) : plain;
}

interface Scope {
  readonly source: Source;
  readonly binder: Binder;
  /** A statement that leaves the whole value to the plain writer. */
  readonly handOver: string;
}

function bodyOf({ structure }: Node, scope: Scope): string | undefined {
  if (structure?.is === 'array') {
    const loop = `for (; step < length; step++) { value = whole[step]; ${write(structure.element, scope)} }`;
    return writeArray(structure.min, structure.max, loop, scope);
  }
  if (structure?.is === 'tuple' && structure.elements.length <= maxFields) {
    const writes = structure.elements.map((node, at) => `value = whole[step = ${at}]; ${write(node, scope)}`);
    return writeArray(writes.length, writes.length, writes.join('\n'), scope);
  }
  if (structure?.is !== 'struct' || structure.layout.slots.length > maxFields) return undefined;
  return (structure.layout.isArray ? writeArrayStruct : writeMapStruct)(structure.layout, scope);
}

/** Makes room for a key of `length` bytes and a value of one. */
const room = (length: number) =>
  `at = writer.offset; if (at + ${length + 1} > writer.output.length) writer.reserve(${length + 1}); view = writer.view;`;

/** Statements that write `value`. With `hasRoom`, `view` has a byte to spare at `at`, which is `writer.offset`. */
function write(node: Node, scope: Scope, hasRoom = false): string {
  const { structure } = node;
  const { config } = scope.binder;
  const call = `${scope.source.use(scope.binder.write(node))}(value, writer);`;
  const oneByte = (test: string, byte: string) =>
    `if (${test}) { ${hasRoom ? `view.setUint8(at, ${byte}); writer.offset = at + 1;` : `writer.byte(${byte});`} } else`;
  const orNull = hasUsualSimples(config)
    ? oneByte('value === null', `${Initial.Null}`)
    : `if (value === null) ${call} else`;
  switch (structure?.is) {
    case 'text':
      return config.write.text
        ? call
        : `if (typeof value === 'string') writer.plainText(value); else ${call}`;
    case 'integer':
      return `if (Number.isInteger(value) && value >= ${Math.max(structure.min, 0)} && value <= ${structure.max}) {
          ${oneByte('value < 24', 'value')} writer.head(${Major.Unsigned}, value);
        } else ${call}`;
    case 'number':
      return `if (typeof value === 'number') writer.number(value); else ${call}`;
    case 'float': {
      const isExact = structure.width === 64 ? '' : '&& Math.fround(value) === value';
      return structure.width === 16 || structure.isFixed
        ? call
        : `if (typeof value === 'number' ${isExact}) writer.float(value); else ${call}`;
    }
    case 'boolean':
      return hasUsualSimples(config)
        ? `${oneByte('value === true', `${Initial.True}`)} ${oneByte('value === false', `${Initial.False}`)} ${call}`
        : call;
    case 'literal':
      return node.accepts(null) ? `${orNull} ${call}` : call;
    case 'nullable':
      return `${orNull} { ${mayWriteNull(structure.inner) ? call : write(structure.inner, scope, hasRoom)} }`;
    case 'array': {
      const isEmpty = `Array.isArray(value) && !value.length && writer.depth < ${config.maxDepth}`;
      return structure.min ? call : `${oneByte(isEmpty, '0x80')} ${call}`;
    }
    default:
      return call;
  }
}

const writeArray = (min: number, max: number, writes: string, scope: Scope) =>
  `if (!Array.isArray(whole)) ${scope.handOver}
  const length = whole.length;
  if (length < ${min} || length > ${max}) ${scope.handOver}
  writer.array(${min === max ? min : 'length'}, whole);
  try { ${writes} } catch (error) { throw writer.under(step, error); }
  writer.depth--;`;

function openStruct(layout: Layout, { source, handOver }: Scope): string {
  const kept = layout.rest && `whole[${quote(layout.rest.name)}]`;
  const isEmpty = layout.isArray
    ? `Array.isArray(value) && !value.length`
    : `value instanceof Map && !value.size`;
  return `if (typeof whole !== 'object' || whole === null ||
      (whole.constructor !== Object && !${source.use(isObject)}(whole))) ${handOver}
    ${kept ? `if ((value = ${kept}) !== undefined && !(${isEmpty})) ${handOver}` : ''}
    ${refusesUndeclared(layout) ? `${source.use(checkDeclared)}(${source.use(layout)}, whole, writer);` : ''}`;
}

/** Statements that put in `value` what to write for a field, or `absent`. */
function load(slot: Slot, { source }: Scope): string {
  const lookUp = `${source.use(valueToWrite)}(${source.use(slot)}, whole, writer)`;
  const name = quote(slot.name);
  const ifUndefined =
    slot.isRequired || slot.fill ? lookUp : `${name} in whole ? ${lookUp} : ${source.use(absent)}`;
  return `if (${name} in Object.prototype) value = ${lookUp};
    else if ((value = whole[${name}]) === undefined) value = ${ifUndefined};`;
}

const underSlot = (slots: readonly Slot[], writes: string[], { source }: Scope) =>
  `try { ${writes.map((statements, index) => `step = ${index}; ${statements}`).join('\n')} }
  catch (error) { throw writer.under(${source.use(slots)}[step].name, error); }`;

function writeArrayStruct(layout: Layout, scope: Scope): string | undefined {
  const { slots } = layout;
  if (layout.requiredCount < slots.length) return undefined;
  return `${openStruct(layout, scope)}
    writer.array(${slots.length}, whole);
    ${underSlot(
      slots,
      slots.map((slot) => load(slot, scope) + write(slot.node, scope)),
      scope,
    )}
    writer.depth--;`;
}

function writeMapStruct(layout: Layout, scope: Scope): string | undefined {
  const { source } = scope;
  const keys = keysToWrite(layout, scope.binder.config);
  if (!keys) return undefined;
  const slots = keys.map(({ index }) => layout.slots[index]);
  const writes = keys.map(({ bytes }, index) => {
    const slot = slots[index];
    const pieces = piecesOf(bytes);
    const stores = (pieces.every(isExact) ? pieces : piecesOf(bytes, 4)).map(
      ({ type, offset, value }) => `view.set${type}(at + ${offset}, ${value}, true);`,
    );
    const entry = `${room(bytes.length)} ${stores.join(' ')} writer.offset = at += ${bytes.length};
      ${write(slot.node, scope, true)}`;
    if (slot.isRequired) return load(slot, scope) + entry;
    const isOmitted = slot.omits ? `|| ${source.use(slot.omits)}(value)` : '';
    return `${load(slot, scope)} if (value === ${source.use(absent)} ${isOmitted}) size--; else { ${entry} }`;
  });
  return `${openStruct(layout, scope)}
    const start = writer.offset;
    let size = ${slots.length};
    writer.map(size, whole);
    const headLength = writer.offset - start;
    ${underSlot(slots, writes, scope)}
    if (size < ${slots.length}) writer.patchHead(start, headLength, ${Major.Map}, size);
    writer.depth--;`;
}
