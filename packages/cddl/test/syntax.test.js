import { CddlError, parseCddl } from '@cborkit/cddl';
import { ConfigError } from '@cborkit/core';
import { describe, expect, test } from 'vitest';
import { cbor, matches, thrown } from './support.js';

describe('values', () => {
  test.each([
    ['0x1F', '31'],
    ['-0b101', '-5'],
    ['18446744073709551615', '18446744073709551615'],
    ['18446744073709551616', "2(h'010000000000000000')"],
    ['1e2', '100.0'],
    ['0x1.8p1', '3.0'],
    ['-0x1p-2', '-0.25'],
    ['"a\\n\\u00e9\\u{1F600}\\ud83d\\ude00\\/"', '"a\\né😀😀/"'],
    ["'it\\'s'", "h'69742773'"],
    ["h'01 ; one\n 0A'", "h'010a'"],
    ["b64'-_8'", "h'fbff'"],
    ["b64'Zm9vYg=='", "'foob'"],
  ])('%s', (value, item) => matches(`a = ${value}`, [item], ['7', '"x"']));
});

test('files as people save them', () => {
  matches("\ufeffa = {\r\n\tx: b, ; note\r\n}\r\nb = 'p\r\nq' ; no line end", ['{"x": h\'700a71\'}']);
  matches(['\ufeffa = [b] ; no line end', '\ufeffb = int'], ['[1]'], ['["x"]']);
});

test('digits after a star are a bound, unless they must be the type', () => {
  matches('a = [*2 int]', ['[5, 6]'], ['[1, 2, 3]']);
  matches('a = [*2]', ['[2, 2, 2]'], ['[1]']);
  matches('a = [1 * int]', ['[1]', '[1, 5]'], ['[5]']);
});

describe('errors', () => {
  test.each([
    ['a = [int', 'cddl-syntax', 1, 9, 'to close the bracket of line 1'],
    ['a = {\n  x: int\nb = int', 'cddl-syntax', 3, 3, 'to close the bracket of line 1'],
    ['a = "x', 'cddl-syntax', 1, 5, 'not closed'],
    ["a = h'0'", 'cddl-syntax', 1, 5, 'not hex'],
    ['a = "\\ud800"', 'cddl-syntax', 1, 5, 'surrogate'],
    ['a = {int / tstr => any}', 'cddl-syntax', 1, 17, 'needs parentheses'],
    ['a = [3*2 int]', 'cddl-syntax', 1, 6, 'occurrences'],
    ['a = \u202e', 'cddl-syntax', 1, 5, 'U+202E'],
    [`a = ${'['.repeat(9999)}`, 'cddl-syntax', 1, 205, 'nest'],
    ['a = int\na = tstr', 'duplicate-rule', 2, 1, 'at x.cddl:1'],
    ['a = b<int>\nb = int', 'wrong-arguments', 1, 5, 'takes 0 arguments'],
    ['a = b / int\nb = (x: int)', 'invalid-type', 2, 1, 'b is a group'],
    ['a = tstr .size "x"', 'invalid-control', 1, 10, '.size needs integers'],
    ['a = tstr .sise 3', 'unknown-control', 1, 10, 'did you mean .size?'],
    ['a = f<int>\nf<T> = [? f<[T]>]', 'too-complex', 2, 11, 'without end'],
  ])('%#: $1', (text, code, line, column, words) => {
    const error = thrown(() => parseCddl({ name: 'x.cddl', text }));
    expect(error).toBeInstanceOf(CddlError);
    expect(error).toBeInstanceOf(ConfigError);
    expect(error).toMatchObject({ name: 'CddlError', code, file: 'x.cddl', line, column });
    expect(error.message).toContain(`x.cddl:${line}:${column}: `);
    expect(error.message).toContain(words);
  });

  test('a misspelt name gets a suggestion', () => {
    expect(thrown(() => parseCddl('a = [unit]')).suggestion).toBe('uint');
    expect(thrown(() => parseCddl('a = [Tag_Id]\ntag-id = 0')).suggestion).toBe('tag-id');
    expect(thrown(() => parseCddl('a = [zebra]')).suggestion).toBeUndefined();
    expect(thrown(() => parseCddl('block = 1').schema('blok')).suggestion).toBe('block');
  });

  test('a misspelt name is an error wherever it stands', () => {
    expect(() => parseCddl('a = int\nb = [unit]')).toThrow('2:6: unit is not defined; did you mean uint?');
    expect(() => parseCddl('a = [unit, tsrt]')).toThrow('1:6: unit');
  });

  test('a fault outside the first rule waits until its rule is used', () => {
    const spec = parseCddl('a = int\nb = [c]');
    expect(spec.warnings.map(({ code }) => code)).toEqual(['undefined-name']);
    expect(spec.validate(cbor('1')).ok).toBe(true);
    expect(() => spec.validate(cbor('[1]'), { rule: 'b' })).toThrow('2:6: c is not defined');
    expect(() => parseCddl('a = int\nb = [c]', { root: 'b' })).toThrow('c is not defined');
    matches('b = [c]', ['[1]', '["x"]'], ['[]'], { undefinedNames: 'any' });
  });

  test('a fragment parses, and cannot be used', () => {
    expect(() => parseCddl('a = [b, c]').schema.length).not.toThrow();
    expect(() => parseCddl('a = [b, c]').schema()).toThrow('b is not defined');
  });

  test('options and arguments are checked', () => {
    expect(() => parseCddl('a = 1', { skip: true })).toThrow(ConfigError);
    expect(() => parseCddl(5)).toThrow(CddlError);
    expect(() => parseCddl('').schema()).toThrow('no rule');
    expect(() => parseCddl('a = 1').validate('01')).toThrow('Uint8Array');
    expect(() => parseCddl('a = 1\ng = (x: 1)').schema('g')).toThrow('g is a group');
  });
});

describe('modules', () => {
  const modules = {
    lib: 'pair = [id, id]\nid = uint\nother = tstr\n$kind /= 1\nbox<T> = [T]',
    outer: ';# import lib as l\nwrapped = {p: l.pair}',
    ping: ';# include pong\nping = 1',
    pong: ';# include ping\npong = 2',
  };
  const resolve = (name) => modules[name];
  const rulesOf = (text) => parseCddl(text, { resolve }).rules;

  test('import takes what is used, and include takes all', () => {
    expect(rulesOf('a = pair\n;# import lib')).toEqual(['a', 'pair', 'id']);
    expect(rulesOf('a = pair\n;# include lib')).toEqual(['a', 'pair', 'id', 'other', '$kind']);
    expect(rulesOf('a = id\n;# include id, other from lib')).toEqual(['a', 'id', 'other']);
    expect(rulesOf('a = ping\n;# include ping')).toEqual(['a', 'ping', 'pong']);
  });

  test('a prefix keeps names apart', () => {
    matches(
      'a = [x.pair, id, x.$kind]\nid = tstr\n;# import lib as x',
      ['[[1, 2], "a", 1]'],
      ['[["a", 2], "a", 1]'],
      { resolve },
    );
    matches('a = box<pair>\n;# import pair, box from lib as x', ['[[1, 2]]'], ['[1]'], { resolve });
    matches('a = o.wrapped\n;# import outer as o', ['{"p": [1, 2]}'], ['{"p": 1}'], { resolve });
  });

  test('a socket has the plugs of both', () => {
    matches('a = $kind\n$kind /= 2\n;# import lib', ['1', '2'], ['3'], { resolve });
  });

  test('a module that is not found is named', () => {
    expect(() => rulesOf('a = x.y\n;# import nowhere as x')).toThrow('the module nowhere was not found');
    expect(() => rulesOf('a = 1\n;# include nowhere')).toThrow('2:1: the module nowhere');
    expect(() => rulesOf('a = 1\n;# import ../lib')).toThrow('expected ";# import');
    expect(() => parseCddl('a = y\n;# import lib').schema()).toThrow('the module lib was not found');
  });
});
