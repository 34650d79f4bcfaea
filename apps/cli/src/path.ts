import { CborError, createDecoder } from '@cborkit/core';
import { parseDiagnostic } from '@cborkit/diagnostic';
import type { PathKey } from '@cborkit/raw';
import { attempt, Failure } from './failure.js';

/** One step of a path: how it was written, and the keys that it may stand for, the likeliest first. */
export interface Step {
  text: string;
  keys: PathKey[];
}

const stepPattern = /\[((?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[^\]"'])*)\]|(?:^|\.)([^.[\]]+)|\.(?=\[)/y;

/** A bare name finds an index or integer key, a text key, or a field name that is written as bytes. */
function keysOfName(name: string): PathKey[] {
  const names = [name, Buffer.from(name)];
  return /^(0|-?[1-9]\d*)$/.test(name) ? [BigInt(name), ...names] : names;
}

function keyOfNotation(notation: string): PathKey {
  const key = attempt(() => createDecoder({ floats: 'boxed' }).decode(parseDiagnostic(notation)));
  if (key === null || key instanceof Uint8Array || !['object', 'undefined'].includes(typeof key)) {
    return key as PathKey;
  }
  const problem = key instanceof CborError ? 'is not diagnostic notation' : 'cannot be looked up';
  throw new Failure(
    'usage',
    `the key [${notation}] ${problem}; write [1], ["name"], [h'01'], [true] or [null]`,
  );
}

/** Parses `a.b[0]`, or `$["a"]["b"][0]` as errors print it, or the JSON Pointer `/a/b/0`. */
export function parsePath(path: string): Step[] {
  if (path.startsWith('/')) {
    const names = path.split('/').slice(1);
    return names.map((name) => ({
      text: `/${name}`,
      keys: keysOfName(name.replaceAll('~1', '/').replaceAll('~0', '~')),
    }));
  }
  const rest = path === '.' ? '' : path.replace(/^\$(?=$|[.[])/, '');
  const steps: Step[] = [];
  for (stepPattern.lastIndex = 0; stepPattern.lastIndex < rest.length; ) {
    const at = stepPattern.lastIndex;
    const [text, notation, name] = stepPattern.exec(rest) ?? [];
    if (text === undefined) {
      throw new Failure('usage', `cannot read the path from ${rest.slice(at)}; a path is like users[0].name`);
    }
    if (name !== undefined) steps.push({ text, keys: keysOfName(name) });
    else if (notation !== undefined) steps.push({ text, keys: [keyOfNotation(notation)] });
  }
  return steps;
}
