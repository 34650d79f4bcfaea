type Test = (point: number) => boolean;

export type Term =
  | { readonly is: 'character'; readonly test: Test }
  | { readonly is: 'all' | 'any'; readonly terms: readonly Term[] }
  | { readonly is: 'repeat'; readonly term: Term; readonly min: number; readonly max: number };

const maxNesting = 100;
const category = /^(L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;
const nameStart =
  ':A-Z_a-z\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u200c-\\u200d\\u2070-\\u218f' +
  '\\u2c00-\\u2fef\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufffd\\u{10000}-\\u{effff}';

// The engine's own expressions only ever test one character, so they cannot backtrack.
const classes = new Map([
  ['s', ' \\t\\n\\r'],
  ['d', '\\p{Nd}'],
  ['w', '^\\p{P}\\p{Z}\\p{C}'],
  ['i', nameStart],
  ['c', `${nameStart}\\-.0-9\\xb7\\u0300-\\u036f\\u203f\\u2040`],
]);

const blocks = new Map([
  ['IsBasicLatin', '\\0-\\x7f'],
  ['IsLatin-1Supplement', '\\x80-\\xff'],
  ['IsLatinExtended-A', '\\u0100-\\u017f'],
  ['IsLatinExtended-B', '\\u0180-\\u024f'],
  ['IsGreek', '\\u0370-\\u03ff'],
  ['IsCyrillic', '\\u0400-\\u04ff'],
  ['IsHebrew', '\\u0590-\\u05ff'],
  ['IsArabic', '\\u0600-\\u06ff'],
  ['IsHiragana', '\\u3040-\\u309f'],
  ['IsKatakana', '\\u30a0-\\u30ff'],
  ['IsCJKUnifiedIdeographs', '\\u4e00-\\u9fff'],
]);

/** Parses a regular expression of XML Schema, part 2, appendix F. */
export function parsePattern(source: string, fail: (reason: string) => never): Term {
  const characters = [...source];
  let at = 0;
  let nesting = 0;
  const peek = (ahead = 0) => characters.at(at + ahead);
  const next = () => characters.at(at++) ?? fail('it ends too soon');
  const eat = (character: string) => peek() === character && ++at > 0;

  function nested<Result>(parse: () => Result): Result {
    if (++nesting > maxNesting) fail('it nests too deep');
    const result = parse();
    nesting--;
    return result;
  }

  function until(closing: string): string {
    let text = '';
    while (!eat(closing)) text += next();
    return text;
  }

  function branches(): Term {
    const terms: Term[] = [];
    do {
      const pieces: Term[] = [];
      while (at < characters.length && peek() !== '|' && peek() !== ')') pieces.push(piece());
      terms.push({ is: 'all', terms: pieces });
    } while (eat('|'));
    return terms.length > 1 ? { is: 'any', terms } : terms[0];
  }

  function piece(): Term {
    const term = atom();
    if (eat('?')) return { is: 'repeat', term, min: 0, max: 1 };
    if (eat('*')) return { is: 'repeat', term, min: 0, max: Infinity };
    if (eat('+')) return { is: 'repeat', term, min: 1, max: Infinity };
    if (!eat('{')) return term;
    const [, least, comma, most] = /^(\d+)(,(\d*))?$/.exec(until('}')) ?? fail('a count is malformed');
    const min = Number(least);
    const max = comma ? Number(most || Infinity) : min;
    return min > max ? fail('a count is out of order') : { is: 'repeat', term, min, max };
  }

  function atom(): Term {
    if (eat('(')) {
      // XSD has no `(?:`, but it can only mean a plain group, and published schemas use it.
      if (eat('?') && !eat(':')) fail('XSD has no lookaround or flags');
      const term = nested(branches);
      return eat(')') ? term : fail('a parenthesis is not closed');
    }
    if (eat('[')) return { is: 'character', test: nested(characterClass) };
    if (eat('.')) return { is: 'character', test: (point) => point !== 10 && point !== 13 };
    if ('?*+]'.includes(peek() as string)) fail(`${peek()} is out of place`);
    const one = single();
    return { is: 'character', test: typeof one === 'number' ? (point) => point === one : one };
  }

  function characterClass(): Test {
    const isNegated = eat('^');
    const tests: Test[] = [];
    let subtracted: Test | undefined;
    do {
      if (peek() === ']' || peek() === '[') fail(`${peek()} needs a backslash in a class`);
      const from = single();
      const isRange = typeof from === 'number' && peek(1) !== ']' && peek(1) !== '[' && eat('-');
      const to = isRange ? single() : from;
      if (typeof from !== 'number') tests.push(from);
      else if (typeof to === 'number' && from <= to) tests.push((point) => point >= from && point <= to);
      else fail('a range is out of order');
      if (peek(1) === '[' && eat('-') && eat('[')) subtracted = nested(characterClass);
    } while (!subtracted && peek() !== ']');
    if (!eat(']')) fail('a class is not closed');
    return (point) => tests.some((test) => test(point)) !== isNegated && !subtracted?.(point);
  }

  /** One character, or the class that an escape stands for. */
  function single(): number | Test {
    if (!eat('\\')) return next().codePointAt(0) as number;
    const letter = next();
    if ('nrt'.includes(letter)) return [10, 13, 9]['nrt'.indexOf(letter)];
    if (/[^\p{L}\p{N}]/u.test(letter)) return letter.codePointAt(0) as number;
    const lower = letter.toLowerCase();
    let members = classes.get(lower);
    if (lower === 'p' && eat('{')) {
      const name = until('}');
      members = category.test(name) ? `\\p{${name}}` : (blocks.get(name) ?? fail('a \\p class is unknown'));
    }
    const native = new RegExp(`[${members ?? fail(`XSD has no \\${letter}`)}]`, 'u');
    return (point) => native.test(String.fromCodePoint(point)) === (letter === lower);
  }

  const term = branches();
  return at < characters.length ? fail(') is out of place') : term;
}
