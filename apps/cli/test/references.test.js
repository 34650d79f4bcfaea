import { parseDiagnostic } from '@cborkit/diagnostic';
import { Encoder } from 'cbor-x';
import { describe, expect, test } from 'vitest';
import { bytesOf, expectFailure, file, linesOf } from './run.js';

const cbor = (...items) => Buffer.concat(items.map((item) => parseDiagnostic(item)));
const binary = (command, ...items) => linesOf(`${command} -f binary`, cbor(...items));

const strings = '256([{"name": "first"}, {25(0): 25(1)}])';
const shared = '{"b": 28([1]), "a": 28([2]), "c": [29(0), 29(1)]}';
const cycle = '28({"self": 29(0), "id": 7})';
const sequence = ['57343([57344, ["id", "at"], 1, {"y": 0, "x": 0}])', '57344([2, {}])'];

describe('to-json', () => {
  test('resolves references, and records across a sequence', async () => {
    expect(await binary('to-json', strings, shared, ...sequence)).toEqual([
      '[{"name":"first"},{"name":"first"}]',
      '{"b":[1],"a":[2],"c":[[1],[2]]}',
      '{"id":1,"at":{"y":0,"x":0}}',
      '{"id":2,"at":{}}',
    ]);
  });

  test('converts what cbor-x writes', async () => {
    const value = [{ id: 1 }, { id: 2 }];
    expect(await linesOf('to-json', new Encoder().encode(value))).toEqual([JSON.stringify(value)]);
  });

  test('takes saved structures from an extension', async () => {
    const records = new URL('../../../packages/records/dist/index.js', import.meta.url);
    file(
      'saved.mjs',
      `import { records } from '${records}'; export default records({ structures: [['id']] });`,
    );
    await expectFailure('to-json -f binary', cbor('57344([1])'), 1, /saved structures/);
    expect(await binary('to-json -e saved.mjs', '57344([1])')).toEqual(['{"id":1}']);
    expect(await binary('get id -e saved.mjs', '57344([1])')).toEqual(['1']);
  });

  test('refuses a cycle, and a preset keeps its rules', async () => {
    await expectFailure('to-json -f binary', cbor(cycle), 3, /\[cycle\]/);
    await expectFailure('to-json -f binary -p dag-cbor', cbor(strings), 3, /\[refused-tag\]/);
    expect(await binary('to-json -p cose', '[28(1), 29(0)]')).toEqual(['[1,1]']);
  });
});

describe('get', () => {
  test.each([
    ['1 --to json', strings, '{"name":"first"}'],
    ['1.name --content', strings, 'first'],
    ['1.name', strings, '"first"'],
    ['1', strings, '{25(0): 25(1)}'],
    ['c --to json', shared, '[[1],[2]]'],
    ['c.1.0', shared, '2'],
    ['id --to json', cycle, '7'],
    ['0.1 --to json', '[<<[28(1), [28(2), 29(0)]]>>]', '[2,1]'],
  ])('%s of %s', async (args, item, expected) => {
    expect(await binary(`get ${args}`, item)).toEqual([expected]);
  });

  test('finds the fields of records, whose structures last for one file', async () => {
    expect(await binary('get id', ...sequence)).toEqual(['1', '2']);
    const files = sequence.map((item, index) => file(`${index}.cbor`, cbor(item)));
    await expectFailure(['get', 'id', '--to', 'json', ...files], '', 1, /bad-record/);
  });

  test('refuses a cycle, and a key that repeats behind a reference', async () => {
    await expectFailure('get self --to json -f binary', cbor(cycle), 3, /\[cycle\]/);
    const repeated = cbor('256({"abc": 1, 25(0): 2})');
    await expectFailure('get abc --to json -f binary', repeated, 1, /duplicate-key/);
  });
});

describe('canonicalize', () => {
  const canonical = async (...items) =>
    linesOf('diag -f binary', await bytesOf('canonicalize -f binary', cbor(...items)));

  test('spells out what would point elsewhere after it', async () => {
    expect(await canonical(shared)).toEqual(['{"a": [2], "b": [1], "c": [[1], [2]]}']);
    expect(await canonical('256([(_ "ab", "c"), "def", 25(0)])')).toEqual(['["abc", "def", "def"]']);
    expect(await canonical(...sequence)).toEqual([
      '{"at": {"x": 0, "y": 0}, "id": 1}',
      '{"at": {}, "id": 2}',
    ]);
    await expectFailure('canonicalize -f binary', cbor(cycle), 3, /spelled out.*\[cycle\]/);
  });

  test('keeps references where nothing moves', async () => {
    const items = [strings, '28([29(0)])', '57344([1])'];
    expect(await canonical(...items)).toEqual(items);
  });
});
