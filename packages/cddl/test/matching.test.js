import { execFileSync } from 'node:child_process';
import { parseCddl } from '@cborkit/cddl';
import { createCodec } from '@cborkit/core';
import { describe, expect, test } from 'vitest';
import { cbor, fromHex, matches, thrown } from './support.js';

const table = (rows) => test.each(rows)('%s', (text, valid, invalid) => matches(text, valid, invalid));

describe('types', () =>
  table([
    ['a = float16', ['1.5_3', 'NaN', 'Infinity'], ['1.1', '1']],
    ['a = 0.0...1.0', ['0.0', '0.9999'], ['1.0', '0', 'NaN']],
    ['a = 5..1', [], ['1', '3', '5']],
    ['a = #6.<1..3 / 9>(int)', ['1(0)', '3(0)', '9(0)'], ['4(0)', '1("x")']],
    ['a = #7', ['true', 'simple(5)', 'simple(99)', '1.5'], ['0']],
    ['a = #0.24 / #1.1 / #2.1 / #4.2', ['255', '-2', "h'00'", '[1, 2]'], ['256', '-1', "h''", '[1]']],
    ['a = ~time / ~uri', ['1', '1.5', '"x"'], ['1(1)']],
    ['a = &(x: 1, g)\ng = (y: 2 // z: "z")', ['1', '2', '"z"'], ['3']],
    ['a = integer', ['1', "2(h'01')", "3(h'ffffffffffffffffff')"], ['2(1)']],
    ['a = [* $x]', ['[]'], ['[1]']],
    ['a = t<int>\nt<T> = [T, * t<T>]', ['[1, [2, [3]], [4]]'], ['[1, ["x"]]']],
    ['a = m<g>\nm<G> = {G}\ng = (x: int)', ['{"x": 1}'], ['{}']],
    ['a = uint\nuint = tstr', ['"x"'], ['1']],
    ['a = #6.1(a) / #6.1(int)', ['1(1(1(0)))'], ['0']],
    ['a = #6.2(a / [int]) / tstr', ['2(2([1]))', '2(2("x"))', '"x"'], ['[1]']],
  ]));

describe('controls', () =>
  table([
    ['a = tstr .size 2', ['"é"', '"ab"', '(_ "a", "b")'], ['"éa"', '"a"']],
    ['a = bytes .size (1 / 4..5)', ["h'00'", "(_ h'0000', h'0000')"], ["h'0000'"]],
    ['a = uint .size 8', ['18446744073709551615'], ['-1']],
    ['a = uint .bits (0 / 63)', ['0', '9223372036854775809'], ['2']],
    ['a = bytes .bits 9', ["h''", "h'0002'"], ["h'02'"]],
    ['a = number .gt 1.5', ['2', '1.6'], ['1', '1.5', 'NaN']],
    ['a = integer .ge -1', ["2(h'ffffffffffffffffff')", '-1'], ["3(h'01')", '-2']],
    ['a = number .eq 1', ['1', '1.0'], ['2']],
    ['a = any .eq [1, "x"]', ['[1, "x"]'], ['[1.0, "x"]']],
    ['a = (tstr / bool) .ne "x"', ['"y"', 'true'], ['"x"']],
    ['a = uint .ne 3', ['2', '4'], ['3']],
    ['a = {? x: int, ? y: int} .and {+ any => any}', ['{"x": 1}'], ['{}']],
    ['a = (bytes .size 2) .cbor uint', ['<<24>>'], ['<<1>>', "h'0101'"]],
    ['a = bytes .cbor [int]', ['<<[1]>>', "(_ h'81', h'01')"], ["h''", "h'81'", "h'810101'", "h'ff'"]],
    ['a = [bytes .cbor tstr / bytes, 1]', ["[h'61ff', 1]", "[h'82', 1]"], ["[h'82', 2]"]],
    ['a = bytes .cborseq [* int, ? tstr]', ["h''", '<<1, 2, "x">>'], ['<<"x", 1>>', "h'01ff'", "h'18'"]],
    ['a = {(1 .plus 2) => (1.5 .plus 1), 1 .plus 0.9 => 0}', ['{3: 2.5, 1: 0}'], ['{3: 2, 1: 0}']],
    ['a = ("a" / "b") .cat \'c\'', ['"ac"', '"bc"'], ["'ac'"]],
    ['a = "" .det \'\n    x\n      y\n  \'', ['"\\nx\\n  y\\n"'], []],
  ]));

test('an unsupported control is an error unless it is skipped', () => {
  const text = 'a = tstr .abnf "x"';
  expect(thrown(() => parseCddl(text).validate(cbor('""'))).code).toBe('unsupported-control');
  expect(() => parseCddl(text, { skipControls: ['pcre'] }).schema()).toThrow('.abnf');
  matches(text, ['"y"'], ['1'], { skipControls: ['abnf'] });
  matches('a = tstr .novel 1', ['"y"'], ['1'], { skipControls: true });
});

describe('.regexp', () => {
  const spec = (pattern) => parseCddl(`a = tstr .regexp ${JSON.stringify(pattern)}`);
  test.each([
    ['a|bc?', ['a', 'b', 'bc'], ['', 'ab', 'xa']],
    ['(ab){2,3}', ['abab', 'ababab'], ['ab', 'abababab']],
    ['[a-z-[aeiou]]+', ['xyz'], ['xa']],
    ['[^a-c][-+]', ['d-', '😀+'], ['a-']],
    ['\\d\\w\\s\\p{Lu}\\P{L}', ['٣é A1'], ['1_ A1']],
    ['.', ['😀'], ['\n', 'ab']],
    ['^a$', ['^a$'], ['a']],
    ['\\i\\c*\\p{IsBasicLatin}', ['a-1'], ['1a']],
    ['(a*)*|()', ['', 'aa'], ['b']],
  ])('%s', (pattern, valid, invalid) => {
    const test = (text) => spec(pattern).validate(createCodec().encode(text)).ok;
    expect([...valid, ...invalid].filter(test)).toEqual(valid);
  });

  test.each(['(', 'a**', '[b-a]', '\\b', '(?=a)', 'a{2,1}', '(a{999}){999}'])('%s is refused', (pattern) => {
    expect(thrown(() => spec(pattern).schema()).code).toBe('unsupported-control');
  });
});

describe('maps', () =>
  table([
    ['a = {? "k" => int, * tstr => any}', ['{"k": "x"}'], ['{1: 1}']],
    ['a = {? "k" ^ => int, * tstr => any}', ['{"k": 1, "z": "x"}'], ['{"k": "x"}']],
    ['a = {? (k: int, l: int), * tstr => any}', ['{"l": 1, "k": 1}', '{"k": 1}'], ['{"k": "x"}']],
    [
      'a = {* $$x, * tstr => any}\n$$x //= (k: int)\n$$x //= (? l: int)',
      ['{"l": 1, "k": 1}'],
      ['{"l": "x"}'],
    ],
    [
      'a = {* $$x}\n$$x //= (k: int)\n$$x //= (k: tstr, l: int)',
      ['{}', '{"k": "x", "l": 1}'],
      ['{"k": "x"}'],
    ],
    ['a = {t: 1, x: int // t: 2, y: int}', ['{"y": 1, "t": 2}'], ['{"x": 1, "t": 2}', '{}']],
    ['a = {x: int // y: int, x: int}', ['{"x": 1}', '{"x": 1, "y": 1}'], ['{"y": 1}']],
    ['a = {? (1 => int // 2 => int)}', ['{}', '{2: 0}'], ['{1: 0, 2: 0}']],
    ['a = {2*3 int => any}', ['{1: 0, 2: 0}'], ['{1: 0}', '{1: 0, 2: 0, 3: 0, 4: 0}']],
    ['a = {int => 1, * int => 2}', ['{5: 2, 6: 1}'], ['{5: 1, 6: 1}']],
    ['a = {* tstr => int, x: int}', [], ['{"x": 1}']],
    ['a = {1 => int}', ['{_ 1_1: 0}'], ['{1.0: 0}', '{"1": 0}']],
    ['a = {* [int] => int}', ['{[1]: 0, [2]: 0}'], ['{[1]: 0, [_ 1]: 0}']],
    ['a = {* bytes => int}', ["{h'02': 0, h'01': 0}"], ["{h'01': 0, h'02': 0, h'01': 0}"]],
    ['a = {? x: int, * any => any}', [], ['{"x": 1, "x": 1}', '{1: 1, 1: 1}', '{"y": {1: 1, 1: 1}}']],
    [
      'a = {? (1 => int // 2 => int), * int => any}',
      ['{1: 0, 2: 0}', '{1: "x"}', '{2: 0, 3: 0}'],
      ['{"x": 0}'],
    ],
    ['a = {"x": 1, * uri => 2}', ['{"x": 1, 32("x"): 2}'], ['{"x": 1, 32("x"): 2, 32("x"): 2}']],
    ['a = {* integer => 0}', ['{1: 0, 2: 0}'], ["{1: 0, 2(h'01'): 0}"]],
    ['a = {g}\ng = (int => int, (g // ))', ['{1: 1, 2: 2}'], ['{}', '{1: 1, 2: "x"}']],
  ]));

describe('recursion', () => {
  table([
    ['a = a / int', ['1'], ['"x"']],
    ['a = b / int\nb = a / tstr', ['1', '"x"'], ['true']],
    ['a = [g]\ng = (g, int // tstr)', ['["x"]', '["x", 1, 2]'], ['[1]']],
    ['a = [g]\ng = (int, ? g)', ['[1, 2, 3]', `[${'1, '.repeat(5000)}1]`], ['[]']],
    ['a = [g]\ng = (1, ? g, 2)', ['[1, 1, 2, 2]'], ['[1, 1, 2]']],
  ]);

  test.each(['a = a', 'a = b .size 1\nb = a', 'a = [g]\ng = (? int, g)', 'a = [int] / a .and [any]'])(
    '%s is refused',
    (text) => expect(thrown(() => parseCddl(text)).code).toBe('left-recursion'),
  );
});

// Each of these would take longer than the test may run if it were exponential or quadratic.
describe('no schema or input takes long', () => {
  const chain = (rule, last) =>
    `${Array.from({ length: 60 }, (_, n) => rule(`r${n}`, `r${n + 1}`)).join('\n')}\nr60 = ${last}`;
  const nested = (before, middle, after) => before.repeat(60) + middle + after.repeat(60);

  test.each([
    ['a = [a, 1] / [a, 2] / 0', nested('[', '0', ', 2]'), nested('[', '5', ', 2]')],
    [
      'a = {x: a, y: 1} / {x: a, y: 2} / 0',
      nested('{"x": ', '0', ', "y": 2}'),
      nested('{"x": ', '5', ', "y": 2}'),
    ],
    ['a = [? a, 1 // ? a, 2]', nested('[', '[2]', ', 2]'), nested('[', '[5]', ', 2]')],
    [
      'a = bytes .cbor [a, 1] / bytes .cbor [a, 2] / 0',
      nested('<<[', '0', ', 2]>>'),
      nested('<<[', '5', ', 2]>>'),
    ],
    [
      'a = bytes .cborseq [a, 1] / bytes .cborseq [a, 2] / 0',
      nested('<<', '0', ', 2>>'),
      nested('<<', '5', ', 2>>'),
    ],
    [chain((a, b) => `${a} = ${b} / ${b}`, '0'), '0', '5'],
    [chain((a, b) => `${a} = #6.9(${b}) / #6.9(${b})`, '0'), nested('9(', '0', ')'), nested('9(', '5', ')')],
    [
      `a = [r0]\n${chain((a, b) => `${a} = (${b}, 1 // ${b}, 2)`, '(0, 0)')}`,
      `[0, 0${', 2'.repeat(60)}]`,
      '[0, 0, 5]',
    ],
    [`a = [r0, 1]\n${chain((a, b) => `${a} = (? ${b}, ? ${b})`, '(0, 0)')}`, '[0, 0, 1]', '[0, 0]'],
    [`a = {r0}\n${chain((a, b) => `${a} = (${b}, x: 1 // ${b})`, '(y: 0)')}`, '{"y": 0}', '{"y": 0, "x": 2}'],
    [chain((a, b) => `${a} = ${b} .and ${b}`, '[int]'), '[0]', '["x"]'],
    ['a = tstr .regexp "(a|aa)*(a*)*b"', `"${'a'.repeat(1e5)}b"`, `"${'a'.repeat(1e5)}"`],
  ])('%#', (text, valid, invalid) => matches(text, [valid], [invalid]));

  test('`any` is read once for all alternatives, and refused if each level of nesting reads it again', () => {
    const large = `9f${'01'.repeat(1e5)}ff`;
    const wide = parseCddl(`a = ${Array.from({ length: 60 }, (_, n) => `[any, ${n}]`).join(' / ')}`);
    expect(wide.validate(fromHex(`82${large}183b`))).toEqual({ ok: true });
    const short = `825828${'00'.repeat(40)}183b`;
    const list = parseCddl(`l = [* (${Array.from({ length: 60 }, (_, n) => `[any, ${n}]`).join(' / ')})]`);
    expect(list.validate(fromHex(`9f${short.repeat(1000)}ff`))).toEqual({ ok: true });
    const deep = parseCddl('a = [a, 0] / any');
    const nesting = (depth) => fromHex('82'.repeat(depth) + large + '01'.repeat(depth));
    expect(deep.validate(nesting(10))).toEqual({ ok: true });
    expect(deep.validate(nesting(500)).errors[0].code).toBe('too-complex');
  });

  test('a repetition that is tried again from each element', () => {
    const spec = parseCddl('a = [* (* (int, int), tstr // int)]');
    expect(spec.validate(createCodec().encode(Array(100_000).fill(1))).ok).toBe(true);
  });
});

describe('failures', () => {
  const text = `shape = circle / label
circle = { type: "circle", radius: uint }
label = { type: "label", lines: [+ line], ? seal: bytes .cbor [id: uint], ? log: bytes .cborseq [* uint] }
line = tstr .size (1..3)`;
  const spec = parseCddl({ name: 'shapes.cddl', text });

  test.each([
    ['1', 'expected a map (circle or label), found 1', [], 0, 'shape', 1],
    ['{"type": "x"}', 'expected "circle" or "label", found "x"', ['type'], 6, 'circle', 2],
    ['{"type": "circle"}', 'expected the key "radius", found none', [], 0, 'circle', 2],
    ['{"type": "circle", "r": 1}', 'unexpected key "r"', ['r'], 13, 'circle', 2],
    [
      '{"type": "label", "lines": ["a", ""]}',
      'expected text of 1 to 3 bytes, found ""',
      ['lines', 1],
      21,
      'line',
      4,
    ],
    [
      '{"type": "label", "lines": []}',
      'expected text of 1 to 3 bytes, found the end of the array',
      ['lines'],
      18,
      'label',
      3,
    ],
    [
      '{"type": "label", "seal": <<[-1]>>}',
      'expected an unsigned integer, found -1',
      ['seal', 0],
      19,
      'label',
      3,
    ],
    [
      '{"type": "label", "log": <<1, -1>>}',
      'expected an unsigned integer, found -1',
      ['log', 1],
      18,
      'label',
      3,
    ],
  ])('%s', (item, message, path, offset, rule, line) => {
    const { errors } = spec.validate(cbor(item));
    expect(errors).toMatchObject([{ path, offset, rule, line, file: 'shapes.cddl' }]);
    expect(errors[0].message.split(' at offset')[0]).toBe(message);
  });

  test.each([
    ['a = {x: [* tstr]}', 'a1 6178 82 60 61ff', ['x', 1]],
    ['a = {x: [* {* tstr => int}]}', 'a1 6178 81 a2 6161 01 6161 02', ['x', 0, 'a']],
    ['a = {x: [* any]}', 'a1 6178 81 81 a2 6161 01 6161 02', ['x', 0, 0, 'a']],
  ])('a fault that the core finds under %s has its whole path', (schema, hex, path) => {
    expect(parseCddl(schema).validate(fromHex(hex.replaceAll(' ', ''))).errors[0].path).toEqual(path);
  });

  test('bytes that are not CBOR, and limits, are reported with the code of the core', () => {
    const codeOf = (hex, options) =>
      parseCddl('a = [* a] / tstr').validate(fromHex(hex), { codec: createCodec(options) }).errors?.[0].code;
    expect(codeOf('')).toBe('truncated');
    expect(codeOf('8080')).toBe('trailing-bytes');
    expect(codeOf('61ff')).toBe('invalid-utf8');
    expect(codeOf('818180', { maxDepth: 2 })).toBe('max-depth');
    expect(codeOf('9f606060ff', { maxArrayLength: 2 })).toBe('max-array-length');
    expect(codeOf('626161', { maxStringSize: 1 })).toBe('max-string-size');
    expect(codeOf(`${'81'.repeat(1023)}80`)).toBeUndefined();
  });

  // This runs the built package, because the test runner's imports turn a full stack into `undefined`.
  test('a full stack is reported as a limit', () => {
    const script = `import { parseCddl } from '@cborkit/cddl';
      import { createCodec } from '@cborkit/core';
      const [bytes, codec] = [new Uint8Array(1e5).fill(0x81), createCodec({ maxDepth: 1e6 })];
      for (const text of ['a = [* a] / tstr', 'a = [* (a, ? tstr)]'])
        console.log(parseCddl(text).validate(bytes, { codec }).errors[0].code);`;
    const options = { cwd: new URL('..', import.meta.url), encoding: 'utf8' };
    expect(execFileSync(process.execPath, ['--input-type=module', '-e', script], options)).toBe(
      'max-depth\nmax-depth\n',
    );
  });
});

describe('failures in a map with group choices', () => {
  const spec = parseCddl(`call = { id: uint, (open // close), * tstr => any }
open = (method: "open", params: { url: tstr })
close = (method: "close", params: {})`);

  test.each([
    ['{"params": {"url": 5}, "id": 1, "method": "open"}', 'expected text, found 5', ['params', 'url'], 2],
    ['{"id": 1, "method": "opn", "params": {}}', 'expected "open" or "close", found "opn"', ['method'], 2],
    ['{"id": 1, "params": {}}', 'expected the key "method", found none', [], 1],
  ])('%s', (item, message, path, line) => {
    const [error] = spec.validate(cbor(item)).errors;
    expect([error.message.split(' at offset')[0], error.path, error.line]).toEqual([message, path, line]);
  });
});

test('validation keeps nothing for each element of a valid item', () => {
  const rows = createCodec().encode(Array(5000).fill(Array(60).fill(1)));
  const codec = createCodec({ maxMemory: 10_000 });
  for (const text of [
    'a = [* [* int]]',
    'a = [? (* ([* (int, int)], ? tstr))]',
    'a = [* ([0, * int] / [1, * int])]',
  ]) {
    expect(parseCddl(text).validate(rows, { codec }), text).toEqual({ ok: true });
  }
});

test('an element or an integer key with no name is labelled with the rule of its value', () => {
  const spec = parseCddl('a = [body, [* coin]]\nbody = {2: coin, 3: int}\ncoin = uint');
  expect([...spec.labels(cbor('[{2: 0, 3: 0}, [1]]'))]).toEqual([
    [1, 'body'],
    [2, 'coin'],
  ]);
});

test('labels name array elements and integer keys', () => {
  const spec = parseCddl(
    'a = [id: 1, x: int] / [kind: 1, body: {alg => bytes .cbor [n: int], k: 0}]\nalg = 1',
  );
  expect([...spec.labels(cbor('[1, {1: <<[5]>>, "k": 0}]'))]).toEqual([
    [1, 'kind'],
    [2, 'body'],
    [3, 'alg'],
    [6, 'n'],
  ]);
  expect(spec.labels(cbor('[1]')).size).toBe(0);
});
