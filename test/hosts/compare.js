import assert from 'node:assert/strict';
import { entryPoints, publicPackages } from '../../scripts/workspace.js';

export const specifiers = publicPackages()
  .flatMap(entryPoints)
  .map(({ specifier }) => specifier);

const linesOf = (transcript, specifier) => JSON.parse(transcript).filter(([owner]) => owner === specifier);

const shorten = (text) => (text.length > 400 ? `${text.slice(0, 400)}...` : text);

/** Fails unless an entry point did on a host what it did on plain Node, and what its cases say. */
export function assertSameBehaviour(specifier, transcript, reference) {
  const expected = linesOf(reference, specifier);
  const lines = linesOf(transcript, specifier);
  const faults = lines.flatMap(([, kind, title, outcome], index) => {
    if (!outcome.startsWith(kind === 'works' ? 'gives' : 'refuses')) return `${title}: ${shorten(outcome)}`;
    const wanted = expected[index][3];
    if (outcome === wanted) return [];
    const from = Math.max(0, [...outcome].findIndex((unit, at) => unit !== wanted[at]) - 30);
    return `${title}: ${shorten(outcome.slice(from))}\n  but on Node: ${shorten(wanted.slice(from))}`;
  });
  assert.ok(faults.length === 0, `${specifier}\n${faults.join('\n')}`);
  assert.equal(lines.length, expected.length);
}
