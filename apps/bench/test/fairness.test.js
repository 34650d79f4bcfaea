import { Tagged } from '@cborkit/core';
import { describe, expect, test } from 'vitest';
import { findContender } from '../src/contenders/index.ts';
import { equal } from '../src/equal.ts';
import { runRace } from '../src/measure/race.ts';
import { generated, generatedKinds, messages, packets } from '../src/workloads/documents.ts';
import { inputsOf } from '../src/workloads/workload.ts';

test.each([
  [{ a: 1 }, { a: 1, b: 2 }],
  [{ a: undefined }, { b: undefined }],
  [[1], [1, 2]],
  [1, 1n],
  [0, -0],
  [Uint8Array.of(1), Uint8Array.of(2)],
  [[1], Uint8Array.of(1)],
  [new Map([[1, 2]]), { 1: 2 }],
  [new Map([[[1], 2]]), new Map([[[1], 3]])],
  [new Tagged(1, 0), new Tagged(2, 0)],
])('the check tells %o from %o', (a, b) => {
  expect([equal(a, b), equal(b, a), equal(a, a)]).toEqual([false, false, true]);
});

test('generated documents are the same each time', () => {
  for (const document of generatedKinds) expect(equal(document.load(), document.load())).toBe(true);
});

test.each([messages, packets])('$name are about 100 bytes', (document) => {
  const sizes = inputsOf(document.load()).map(({ length }) => length);
  expect(Math.abs(sizes.reduce((sum, size) => sum + size) / sizes.length - 100)).toBeLessThan(10);
});

test.each([
  ['cborkit', false],
  ['cbor-x-copy', false],
  ['json-pack-copy', false],
  ['cborkit-shared', true],
  ['cbor-x', true],
  ['json-pack', true],
])('%s shares buffers: %s', async (library, shares) => {
  const { decode, outputs } = await findContender('messages', library)(packets.load());
  const [input] = decode.inputs;
  expect(decode.run(input).payload.buffer === input.buffer).toBe(shares);
  expect(outputs[0].buffer.byteLength > outputs[0].length).toBe(shares);
});

describe('a race', () => {
  const workload = generated('one', () => [[1]]).load();
  const effort = { warmUpMilliseconds: 5, sampleMilliseconds: 1, rounds: 2, processes: 1 };

  async function race(hexByLibrary, exact) {
    const turns = [];
    const start = async () => {
      let library;
      const ask = async (request) => {
        library ??= request.library;
        if (request.kind === 'prepare')
          return { outputs: [Buffer.from(hexByLibrary[library], 'hex').toString('base64')] };
        if (request.milliseconds === effort.sampleMilliseconds) turns.push(library);
        return { millisecondsPerPass: 0.001 };
      };
      return { ask, close: async () => {} };
    };
    const libraries = Object.keys(hexByLibrary);
    const figures = await runRace({ workload, libraries, directions: ['encode'], exact }, { start }, effort);
    return { turns, outcomes: figures.map(({ value, failure }) => value ?? failure) };
  }

  test('rotates the order, and counts the same size for all', async () => {
    expect(await race({ a: '8101', b: '811801' })).toEqual({ turns: ['a', 'b', 'b', 'a'], outcomes: [2, 2] });
  });

  test('gives no figure for wrong output', async () => {
    expect((await race({ a: '8101', b: '8102' })).outcomes).toEqual([2, 'changes the data']);
    expect((await race({ a: '8101', b: '811801' }, true)).outcomes).toEqual([2, 'writes other bytes']);
  });
});
