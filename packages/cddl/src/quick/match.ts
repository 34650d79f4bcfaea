// The quick pass, which every item gets first. It is fast because it notes no failures and remembers no
// results, and because one function reads the usual types with no call through a closure. It hands whatever
// is unusual to the full matcher, whose verdicts and values it shares. An item that does not match, or that
// makes it go back too often, is matched again by the full matcher alone.
import { Tagged } from '@cborkit/core';
import { Cost, Major, type Mark, mark, nextMajor, rewind, seek } from '@cborkit/core/kit';
import { listCost, openArray } from '../match/array.js';
import type { Candidates } from '../match/choice.js';
import { isNoMatch, type Matcher, noMatch, type Run } from '../match/run.js';
import { passBytes } from '../match/scalars.js';
import type { Rule } from '../model.js';
import { type Property, setProperty } from '../properties.js';
import { holds } from '../values.js';
import { matchStruct, matchTable } from './maps.js';
import { Op, prepare, type Row, type Step, stepOf } from './steps.js';

const gaveUp = Symbol('gave up');
const tooLong = Symbol('too long');
// The quick pass may read this many bytes again, and two more for each byte that it has come.
const freeWaste = 1024;
// The input need not hold as many elements as it claims, so only a short list is made ahead.
const maxMadeAhead = 64;

/** Matches the next item, or gives `noMatch` with the reader where it was. The run is then of no more use. */
export function matchQuickly(run: Run, rule: Rule): unknown {
  const { reader, adapts } = run;
  if (run.labels || reader.config.read.string || (adapts && !adapts.keepsPlainItems)) return noMatch;
  const before = mark(reader);
  run.waste = 2 * before.offset - freeWaste;
  try {
    const value = matchStep(run, stepOf(rule));
    if (!isNoMatch(value)) return value;
  } catch (error) {
    if (error !== gaveUp) throw error;
  }
  rewind(reader, before);
  return noMatch;
}

function goBack(run: Run, before: Mark): void {
  const { offset } = run.reader;
  run.waste += offset - before.offset + 1;
  if (run.waste > 2 * (run.base + offset)) throw gaveUp;
  run.rewind(before);
}

/** Has the full matcher do a step that was begun at `before`. */
export function handOver(run: Run, step: Step, before: Mark): unknown {
  goBack(run, before);
  return (step.matcher as Matcher)(run);
}

export function matchStep(run: Run, first: Step): unknown {
  const { reader } = run;
  const major = nextMajor(reader);
  let step = first;
  if (step.op === Op.Choice) {
    const { byMajor, forTag } = step.candidates as Candidates<Step>;
    const options = major === Major.Tag ? forTag(reader) : byMajor[major];
    if (options.length !== 1 || run.adapts) return matchChoice(run, step, options);
    step = options[0];
  }
  const { op } = step;
  if (op === Op.Array && major === Major.Array) return matchArray(run, step.rows as Row[]);
  if (op === Op.Bytes && major === Major.Bytes) {
    const bytes = run.builds ? reader.bytes() : undefined;
    const length = bytes ? bytes.length : passBytes(run);
    return length >= step.min && length <= step.max ? bytes : noMatch;
  }
  if (op === Op.Int && major <= Major.Negative) {
    const start = reader.offset;
    const value = reader.integer();
    if (typeof value === 'number' ? value < step.min || value > step.max : !holds(step.type, value))
      return noMatch;
    if (run.builds && reader.offset - start > 4) reader.charge(Cost.Number * 2);
    return value;
  }
  return matchRarer(run, step, major);
}

function matchRarer(run: Run, step: Step, major: Major): unknown {
  const { op } = step;
  if (op === Op.Tag && major === Major.Tag) return matchTag(run, step);
  if (op === Op.Struct && major === Major.Map) return matchStruct(run, step);
  if (op === Op.Table && major === Major.Map) return matchTable(run, step);
  if (op === Op.Unprepared) {
    prepare(step);
    return matchStep(run, step);
  }
  // An item of another kind may be under a transparent tag.
  return op === Op.Other || (major === Major.Tag && run.adapts) ? (step.matcher as Matcher)(run) : noMatch;
}

function matchTag(run: Run, step: Step): unknown {
  const { reader } = run;
  const start = reader.offset;
  const tag = reader.tag();
  if (run.adapts && (tag !== step.min || reader.config.tags.get(tag)?.context)) {
    seek(reader, start);
    return (step.matcher as Matcher)(run);
  }
  if (tag !== step.min) return noMatch;
  reader.enter();
  const value = matchStep(run, step.inner as Step);
  reader.leave();
  if (!step.isWrapped || isNoMatch(value) || !run.builds) return value;
  reader.charge(Cost.Box);
  return new Tagged(tag, value);
}

function matchChoice(run: Run, step: Step, options: readonly Step[]): unknown {
  const { reader } = run;
  const before = mark(reader);
  for (let index = 0; index < options.length; index++) {
    const value = matchStep(run, options[index]);
    if (!isNoMatch(value)) return value;
    goBack(run, before);
  }
  return run.adapts ? (step.matcher as Matcher)(run) : noMatch;
}

function matchArray(run: Run, rows: readonly Row[]): unknown {
  const { reader } = run;
  const { memory } = reader;
  const count = openArray(run);
  let value: unknown = noMatch;
  if (rows.length === 1) {
    if (count <= rows[0].max) value = matchRow(run, rows[0], count);
  } else {
    const before = mark(reader);
    for (let index = 0; index < rows.length && isNoMatch(value); index++) {
      if (index) goBack(run, before);
      value = matchRow(run, rows[index], count);
    }
  }
  if (isNoMatch(value) || value === tooLong) return noMatch;
  reader.leave();
  if (!run.builds) run.release(memory);
  return value;
}

/** A row that matches and leaves elements over gives `tooLong`: no other row may be tried then. */
function matchRow(run: Run, row: Row, count: number): unknown {
  const { reader, builds } = run;
  const { cells, tail, isObject } = row;
  if (count >= 0 && count < row.min) return noMatch;
  const { memory } = reader;
  const object = builds && isObject ? {} : undefined;
  let list = builds && !isObject ? (count > 0 && count < maxMadeAhead ? new Array(count) : []) : undefined;
  let first = 0;
  let index = 0;
  for (; index < cells.length; index++) {
    if (count < 0 && !reader.more(count, index)) return noMatch;
    const cell = cells[index];
    const value = matchStep(run, cell.step);
    if (isNoMatch(value)) return noMatch;
    if (object) setProperty(object, cell.property as Property, value);
    else if (list) list[index] = value;
  }
  if (object && row.isTailListed) {
    list = [];
    first = index;
    reader.charge(listCost);
    setProperty(object, tail?.property as Property, list);
  }
  for (; count < 0 ? reader.more(count, index) : index < count; index++) {
    const value = tail && index < row.max ? matchStep(run, tail.step) : noMatch;
    if (isNoMatch(value)) return index < row.min ? noMatch : tooLong;
    if (list) list[index - first] = value;
    else if (object) setProperty(object, tail?.property as Property, value);
    else if (reader.memory !== memory) run.release(memory);
  }
  return index < row.min ? noMatch : (object ?? list);
}
