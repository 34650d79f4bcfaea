// In the generated code, `r` is the reader, `at` the position, and `b` the byte there. The position goes
// back into `r.offset` only before a call, which is what makes the code fast.
import { headSize, Initial } from '@cborkit/core/kit';
import { maxDepth } from './left-to-core.js';
import type { ShapeReader } from './shape-reader.js';
import type { Family, ReadMap, Step } from './shapes.js';
import { ValueSource } from './values.js';

// With more keys, a function is too long for engines to optimise.
const maxSteps = 160;

/** Gives a family a function for its frequent shapes, of which the one that ends at `hottest` is new. */
export function generateReader(shapes: ShapeReader, family: Family, hottest: Step): void {
  // Each new function has to be optimised again, so a family waits ever longer for the next.
  if (hottest.heat.uses < shapes.budget.threshold * 2 ** family.attempts) return;
  family.attempts++;
  const ends = endsUnder(family.root).filter(
    (step) => step.isBuilt || step.heat.uses * 16 >= hottest.heat.uses,
  );
  ends.sort((a, b) => +b.isBuilt - +a.isBuilt || b.heat.uses - a.heat.uses);
  const covered = new Set<Step>();
  const built = new Set<Step>();
  for (const end of ends) {
    const added = end.path().filter((step) => !covered.has(step));
    if (covered.size + added.length > maxSteps) continue;
    for (const step of added) covered.add(step);
    built.add(end);
  }
  if (!built.has(hottest) || [...covered].some(({ key }) => key in Object.prototype)) return;
  const source = new ValueSource(shapes);
  const read = source.build<ReadMap>(familyCode(source, family, covered, built), shapes.budget);
  if (!read) return;
  family.read = read;
  for (const step of covered) step.isCovered = true;
  for (const step of built) step.isBuilt = true;
}

const endsUnder = (step: Step): Step[] =>
  step.followers().flatMap((next) => (next.heat.uses ? [next, ...endsUnder(next)] : endsUnder(next)));

function familyCode(source: ValueSource, family: Family, covered: Set<Step>, built: Set<Step>): string {
  const { initial, count, root } = family;
  const { shapes } = source;
  const size = headSize(initial);
  const head = Array.from({ length: size }, (_, at) => (at ? (at === size - 1 ? count : 0) : initial));
  const followers = (step: Step) => step.followers().filter((next) => covered.has(next));
  const values = (length: number) => Array.from({ length }, (_, index) => `v${index}`).join();
  const steps = [root, ...covered];
  const allValues = values(Math.max(...[...built].map((step) => step.path().length)));

  function entriesAfter(last: Step, index: number): string {
    const finish = built.has(last) && `r.depth--; return new ${objectMaker(source, last)}(${values(index)});`;
    if (index === count) return `r.offset = at; ${finish}`;
    const branches = followers(last).map(
      (step) => `if (${matches(step.bytes)}) {
        ${count < 0 ? `step = 0; r.offset = at; r.more(-1, ${index}, true);` : ''}
        step = ${steps.indexOf(step)}; keyAt = at; at += ${step.bytes.length};
        ${built.has(step) ? 'r.start = at;' : ''}
        ${source.value(step, `v${index}`)}
        ${entriesAfter(step, index + 1)}
      }`,
    );
    if (finish)
      branches.push(
        `if (at < end && view.getUint8(at) === ${Initial.Break}) { r.offset = at + 1; ${finish} }`,
      );
    return branches.join(' else ');
  }

  const names = [...new Set([...covered].map((step) => source.use(step.key)))];
  const isKnown = followers(root).map((step) => `(${matches([...head, ...step.bytes])})`);
  const open =
    count > 0 && (size === 1 || !shapes.config.read.checkHead)
      ? `r.start = at; at += ${size}; ${source.open(`${count}`, true)}`
      : 'r.offset = at; r.map(); at = r.offset;';
  return `function readMap(r, view, end, at, b) {
    if (!(${isKnown.join(' || ')}) || r.depth >= ${maxDepth}) return;
    if (${names.map((name) => `${name} in ${source.use(Object.prototype)}`).join(' || ')}) {
      r.offset = at;
      return ${source.use(shapes.core)}(r);
    }
    let n, step = 0, keyAt = 0, ${allValues};
    ${source.use(shapes.budget)}.tick();
    ${open}
    try {
      ${entriesAfter(root, 0)}
    } catch (error) {
      throw step ? r.under(${source.use(steps)}[step].key, error) : error;
    }
    r.offset = at;
    return ${source.use(shapes)}.resume(r, view, end, ${source.use(family)}, ${source.use(steps)}[step], keyAt, [${allValues}]);
  }`;
}

/** Compares bytes as integer constants, and makes sure that one more byte follows. The last word may overlap. */
function matches(bytes: ArrayLike<number>): string {
  const view = new DataView(Uint8Array.from(bytes).buffer);
  const type = bytes.length < 4 ? 'Uint8' : 'Int32';
  const size = bytes.length < 4 ? 1 : 4;
  let test = `at + ${bytes.length} < end`;
  for (let next = 0; next < bytes.length; next += size) {
    const at = Math.min(next, bytes.length - size);
    test += ` && view.get${type}(at + ${at}, true) === ${view[`get${type}`](at, true)}`;
  }
  return test;
}

/**
 * A constructor of plain objects, which engines give room for all properties at once. Two samples make
 * the properties fit any value and keep the layout alive, so that no later value throws code away.
 * Debuggers show its name.
 */
function objectMaker(source: ValueSource, last: Step): string {
  const names = last.path().map((step) => source.use(step.key));
  return source.declare(`(() => {
    const Made = function Object(${names.map((_, index) => `v${index}`)}) {
      ${names.map((name, index) => `this[${name}] = v${index};`).join('')}
    };
    Made.prototype = ${source.use(Object.prototype)};
    Made.samples = [new Made(), new Made(${names.map(() => 0)})];
    return Made;
  })()`);
}
