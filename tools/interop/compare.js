import { identity, orError, rewrite } from './items.js';
import { wholeFloatAsInteger } from './js-values.js';
import * as ours from './ours.js';

const isError = (answer) => answer?.[0] === 'error';

/** What cborkit finds in a peer's bytes. Its default options must find the same, but for 1.0 being 1. */
function readBothWays(hex) {
  const item = ours.read(hex);
  if (identity(ours.readAsNumbers(hex)) === identity(rewrite(item, wholeFloatAsInteger))) return item;
  throw new Error('cborkit reads another value with boxed floats than without');
}

const byteForByte = (keyOrder) => ({
  found: (hex) => hex,
  expected: (item) => ours.write(item, keyOrder),
});

/** For each field of a reply: what it shows, and what that should be for an item. */
const comparisons = {
  read: { found: identity, expected: identity },
  written: { found: (hex) => identity(readBothWays(hex)), expected: identity },
  bytewise: byteForByte('bytewise'),
  'length-first': byteForByte('length-first'),
};

/**
 * The known differences that account for an answer, or none. A difference must foretell the very
 * answer, so it cannot hide another fault in the same value.
 */
function explain(item, answer, found, comparison, differences) {
  if (isError(answer)) return differences.filter(({ refuses }) => refuses?.(item, answer[1]));
  const causes = new Set();
  let foretold = item;
  for (const difference of differences.filter(({ changes }) => changes)) {
    foretold = rewrite(foretold, (part) => {
      const changed = difference.changes(part);
      if (changed !== part) causes.add(difference);
      return changed;
    });
  }
  return causes.size && comparison.expected(foretold) === found ? [...causes] : [];
}

/** Sends the items through a peer. For each field of its replies, tells how many agreed and why the rest did not. */
export function compare(items, exchange, differences) {
  const replies = exchange(items.map((item) => ({ item, hex: ours.write(item) })));
  const fields = Object.keys(comparisons).filter(
    (field) => field === 'read' || field === 'written' || field in replies[0],
  );
  return fields.map((field) => {
    const comparison = comparisons[field];
    const known = differences.filter((difference) => difference.fields.includes(field));
    const result = {
      field,
      same: 0,
      explained: 0,
      causes: new Map(),
      unexplained: /** @type {object[]} */ ([]),
    };
    items.forEach((item, index) => {
      const answer = replies[index]?.[field];
      const found = isError(answer) ? answer : orError(() => comparison.found(answer));
      const expected = comparison.expected(item);
      if (found === expected) {
        result.same++;
        return;
      }
      const causes = explain(item, answer, found, comparison, known);
      if (causes.length) result.explained++;
      else result.unexplained.push({ item, expected, found });
      for (const { id } of causes) result.causes.set(id, (result.causes.get(id) ?? 0) + 1);
    });
    return result;
  });
}
