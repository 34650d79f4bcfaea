import { diagnose, explainLines, parseDiagnostic } from '@cborkit/diagnostic';
import { describe, expect, test } from 'vitest';
import { bytesOf, expectFailure, expectSame, linesOf, textOf } from './run.js';

// Small items are printed in batches, and large ones alone.
const notations = ['1', '"a"', "h'01'", `"${'b'.repeat(300)}"`, '"c"', '[1, {2: <<3>>}]', '1.5'];
const items = Array.from({ length: 14_000 }, (_, index) =>
  parseDiagnostic(notations[index < 10_000 ? 1 + (index % 2) : index % notations.length]),
);
const sequence = Buffer.concat(items);

describe.concurrent('a long sequence is printed as its items would be, one by one', () => {
  test('by diag', async () => {
    const lines = await linesOf('diag -f binary', sequence);
    expect(lines.map((line) => line.replace(/^, /, ''))).toEqual(items.map((item) => diagnose(item)));
    expectSame(await bytesOf('from-diag', lines.join('\n')), sequence);
  });

  test('by explain', async () => {
    let origin = 0;
    const expected = items.flatMap((item) => {
      const lines = [...explainLines(item)].map(
        ({ offset, text }) => `${origin + offset}`.padStart(6) + text.slice(text.indexOf(' |')),
      );
      origin += item.length;
      return lines;
    });
    expect(await linesOf('explain -f binary', sequence)).toEqual(expected);
  });

  test('up to a fault', async () => {
    expect((await expectFailure('diag', '01 02 ff', 1, /item 3/)).stdout).toBe('1\n2\n');
  });
});

describe.concurrent('--cids', () => {
  const cid = 'bafkreihdwdcefgh4dqkjv67uzcmw7ojee6xedzdetojuzjevtenxquvyku';
  const link = 'd82a5825 0001551220 e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855';

  test('shows links, and leaves other bytes as they were', async () => {
    const block = `82 ${link} 4101`;
    expect(await textOf('to-json -p dag-cbor --cids --strict', block)).toBe(`[{"/":"${cid}"},"AQ"]\n`);
    expect(await textOf('get 0 -t json -p dag-cbor --cids', block)).toBe(`{"/":"${cid}"}\n`);
  });

  test('needs the preset, and a valid link', async () => {
    await expectFailure('to-json --cids', link, 2, /needs --preset dag-cbor/);
    await expectFailure('to-json -p dag-cbor --cids', 'd82a 4101', 1, /tag-content/);
  });
});
