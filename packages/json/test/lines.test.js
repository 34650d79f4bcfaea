import { ConfigError } from '@cborkit/core';
import {
  cborToJsonLines,
  jsonDecoder,
  jsonEncoder,
  jsonLinesToCbor,
  jsonLinesToCborStream,
} from '@cborkit/json';
import { expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

const lines = '\ufeff{"é":"😀"}\r\n\r\n[1, 2]\n \t\n3';
const sequence = 'a162c3a964f09f988082010203';

async function collect(source, options, output = []) {
  for await (const chunk of jsonLinesToCborStream(source, options)) output.push(toHex(chunk));
  return output.join('');
}

test('lines become a sequence, and back', () => {
  expect(toHex(jsonLinesToCbor(lines))).toBe(sequence);
  expect(cborToJsonLines(fromHex(sequence))).toBe('{"é":"😀"}\n[1,2]\n3\n');
  expect(jsonLinesToCbor('\ufeff\n')).toHaveLength(0);
  expect(cborToJsonLines(new Uint8Array())).toBe('');
});

test.each([
  ['a string', lines],
  ['UTF-8', Buffer.from(lines)],
  ['UTF-16LE', Buffer.from(lines, 'utf16le')],
  ['UTF-16BE with no mark', Buffer.from(lines.slice(1), 'utf16le').swap16()],
])('%s may be cut anywhere', async (_, input) => {
  expect(await collect(input)).toBe(sequence);
  for (let cut = 0; cut <= input.length; cut++) {
    expect(await collect([input.slice(0, cut), input.slice(cut, cut + 1), input.slice(cut + 1)])).toBe(
      sequence,
    );
  }
});

test('a source may reuse its buffer', async () => {
  function* source() {
    const buffer = Buffer.alloc(1);
    for (const byte of Buffer.from(lines)) yield buffer.fill(byte);
  }
  expect(await collect(source())).toBe(sequence);
});

test('a stream is read on demand, and cancelled when the consumer stops', async () => {
  for (const hide of [false, true]) {
    let pulls = 0;
    let isCancelled = false;
    const stream = new ReadableStream(
      {
        pull: (controller) => controller.enqueue(`${pulls++}\n`),
        cancel() {
          isCancelled = true;
        },
      },
      { highWaterMark: 0 },
    );
    for await (const chunk of jsonLinesToCborStream(
      hide ? { getReader: () => stream.getReader() } : stream,
    )) {
      if (chunk[0] === 2) break;
    }
    expect([pulls, isCancelled]).toEqual([3, true]);
  }
});

test('the good lines come out before the error, which names its line', async () => {
  const output = [];
  await expect(collect(['1\n\n', '2\n[3,x]\n4\n'], {}, output)).rejects.toMatchObject({ line: 4, column: 4 });
  expect(output.join('')).toBe('0102');
});

test('a value is one whole line', () => {
  expect(thrown(() => jsonLinesToCbor('[1,\n2]'))).toMatchObject({ code: 'json-truncated', line: 1 });
  expect(thrown(() => jsonLinesToCbor('1 2'))).toMatchObject({ code: 'json-syntax', line: 1 });
  expect(() => cborToJsonLines(fromHex('00'), { indent: 2 })).toThrow(ConfigError);
});

test('an endless line is refused', async () => {
  function* endless() {
    for (;;) yield '1'.repeat(100);
  }
  await expect(collect(endless(), { maxLineSize: 1000 })).rejects.toMatchObject({ code: 'max-line-size' });
});

test('an error in a sequence counts from its start', () => {
  expect(thrown(() => cborToJsonLines(fromHex('01 8201')))).toMatchObject({
    name: 'TruncatedError',
    offset: 3,
  });
});

test('the bridge is an ItemDecoder and an ItemEncoder', () => {
  expect(jsonDecoder().decodeFirst(fromHex('8101ff'))).toEqual({ value: '[1]', rest: fromHex('ff') });
  expect(jsonEncoder().encodeInto('[1]', new Uint8Array(2))).toBe(2);
});
