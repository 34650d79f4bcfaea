// Input that would fill the heap or take quadratic time, against the built packages and the default settings.
// `npm run floods` tries every input on every reader, and the benchmark has their times.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../scripts/workspace.js';
import { floods } from './hostile/floods/inputs.js';
import { runFlood } from './hostile/floods/run.js';

const slow = { timeout: 600_000 };
const failuresOf = (answers) => answers.filter(({ answer }) => answer.startsWith('FAILED'));

test('every reader survives 1.4 MB of empty byte strings under a 256 MB heap', slow, () => {
  const answers = runFlood({ flood: 'empty byte strings', size: 1.4e6 });
  expect(failuresOf(answers)).toEqual([]);
  expect(answers.map(({ reader, answer }) => `${reader}: ${answer}`)).toEqual(
    expect.arrayContaining(['core: max-memory', 'ignored field: result', 'CDDL validator: result']),
  );
});

// The budget follows the heap, so a smaller one shows a cost that is counted too low in less time.
test.each(Object.keys(floods).filter((flood) => floods[flood].cbor))(
  'the standard tags survive %s',
  slow,
  (flood) => {
    const answers = runFlood({ flood, size: 2e6, heap: 64, takes: (reader) => reader === 'tags' });
    expect([answers.length, failuresOf(answers)]).toEqual([1, []]);
  },
);

const resultOrLimit = /^(result|max-[a-z-]+|exit [03])$/;

test.each([
  ['keys that look like indexes', 0.154, 'keepRaw', resultOrLimit],
  ['keys that look like indexes', 5, 'keepRaw', resultOrLimit],
  ['zeros', 1, 'array of raw', resultOrLimit],
  ['zeros', 50, 'core', resultOrLimit],
  ['a sequence of zeros', 5, 'to JSON Lines', resultOrLimit],
  ['one repeated key', 2, 'cborkit canonicalize -f binary', /^exit [13]$/],
  ['a key of half floats', 9, 'core', resultOrLimit],
  ['control characters', 50, 'to JSON', resultOrLimit],
  ['empty maps', 50, 'JSON to values', resultOrLimit],
  ['a URI with a long host', 0.247, 'tags', /^(result|max-[a-z-]+|tag-content)$/],
  ['integer keys that collide', 1, 'core', /^colliding-keys$/],
  ['integer keys that collide', 1, 'map schema', /^colliding-keys$/],
  ['bignums that collide', 1, 'tags', /^colliding-keys$/],
  ['a set of bignums that collide', 1, 'tags', /^colliding-keys$/],
  ['integer keys', 1, 'core', /^result$/],
  ['embedded keys in keys', 1, 'tags', resultOrLimit],
  ['arrays at depth 1,020', 1, 'encode', /^result$/],
  ['shareable items', 50, 'resolved in an ignored field', /^max-memory$/],
  ['references that double', 1, 'resolved to JSON', /^max-expansion$/],
  ['references that double', 1, 'cborkit to-json -f binary', /^exit 3$/],
  ['references that lead back to maps', 1, 'resolved', /^max-[a-z]+$/],
  ['references to long bytes', 50, 'resolved', /^max-[a-z]+$/],
  ['records with a long key', 1, 'resolved to JSON', /^max-memory$/],
  ['records of a saved structure', 50, 'resolved in an ignored field', /^max-memory$/],
])('%s, %d MB, under a 256 MB heap: %s', slow, (flood, megabytes, name, expected) => {
  const [{ answer }] = runFlood({ flood, size: megabytes * 1e6, takes: (reader) => reader === name });
  expect(answer).toMatch(expected);
});

test('no large buffer outlives its call, whether that fails or not', slow, () => {
  const args = ['--expose-gc', '--max-old-space-size=256', join(root, 'test/hostile/kept.js')];
  const megabytes = Object.entries(JSON.parse(execFileSync(process.execPath, args)));
  expect(megabytes.length).toBeGreaterThan(50);
  expect(megabytes.filter(([, kept]) => kept > 4)).toEqual([]);
});
