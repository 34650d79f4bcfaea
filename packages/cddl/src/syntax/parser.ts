import type { CddlError } from '../error.js';
import { attachComments, directivesOf, type Span } from './comments.js';
import { namePattern, Scanner } from './scanner.js';
import type { Definition, Directive, Expression, GroupExpression, Member, Name } from './tree.js';
import { readValue } from './values.js';

const maxNesting = 200;
const uint = '0x[\\da-f]+|0b[01]+|\\d+';
// In `[*3]` and `{*3 => int}` the digits are a type, since nothing else could be.
const occurrence = new RegExp(`(${uint})?\\*(?:(${uint})(?![\\dxb]|\\s*(?:[.,:/^)\\]}]|=>)))?`, 'iy');
const representation = new RegExp(`#(?:(\\d)(?:\\.(?:(${uint})|(<)))?)?`, 'iy');
const control = new RegExp(`\\.(${namePattern.source})`, 'y');

export interface ParsedFile {
  readonly definitions: readonly Definition[];
  readonly directives: readonly Directive[];
}

/** Parses the grammar of RFC 9682 in one pass, with no backtracking. `rename` is applied to rule names. */
export function parseFile(
  text: string,
  file: string | undefined,
  warnings: CddlError[],
  rename: (name: string) => string = (name) => name,
): ParsedFile {
  const scanner: Scanner = new Scanner(text, file);
  const spans: Span[] = [];
  let parameters: string[] = [];
  let uses: Name[] = [];
  let nesting = 0;

  function definition(): Definition {
    const at = scanner.position;
    if (!scanner.peek(namePattern)) scanner.failExpected('the name of a rule');
    const name = rename(scanner.name());
    uses = [];
    parameters = angled(() => scanner.name());
    if (new Set(parameters).size < parameters.length) scanner.fail('two parameters have one name', at);
    const operator = (['=', '/=', '//='] as const).find((token) => !scanner.sees('=>') && scanner.eat(token));
    if (!operator) scanner.failExpected('"=", "/=" or "//="');
    const entry = operator === '/=' ? undefined : member();
    const body = !entry ? type() : isBare(entry) ? entry.value : groupOf(entry);
    const rule = { at, name, parameters, operator, body, uses, comment: '' };
    spans.push({ owner: rule, first: at.line, last: scanner.lastLine, isRule: true });
    return rule;
  }

  function angled<Item>(item: () => Item): Item[] {
    const items: Item[] = [];
    if (!scanner.eat('<')) return items;
    do items.push(item());
    while (scanner.eat(','));
    scanner.expect('>');
    return items;
  }

  function group(closing: string): GroupExpression {
    const at = scanner.position;
    scanner.advance(1);
    const choices: Member[][] = [[]];
    while (!scanner.eat(closing)) {
      if (scanner.isDone || scanner.peek(/[)\]}]|\/{0,2}=/y)) {
        scanner.failExpected(`"${closing}" to close the bracket of line ${at.line}`);
      }
      if (scanner.eat('//')) choices.push([]);
      else {
        const entry = member();
        choices[choices.length - 1].push(entry);
        spans.push({ owner: entry, first: entry.at.line, last: scanner.lastLine, isRule: false });
        scanner.eat(',');
      }
    }
    return { is: 'group', at, choices };
  }

  function member(): Member {
    const at = scanner.position;
    const [min, max] = occurrences();
    const word = scanner.peek(namePattern)?.[0];
    const first = type1();
    let key: Expression | undefined;
    let isCut = false;
    if (scanner.sees(':')) {
      if (first.is === 'name' && !first.args.length && word) {
        // A bare word is text, and no use of a rule.
        if (uses.at(-1) === first) uses.pop();
        key = { is: 'value', at: first.at, value: word };
      } else if (first.is === 'value') key = first;
      else scanner.fail('only a word or a value can stand before ":"; use "=>" after a type');
      isCut = scanner.eat(':');
    } else {
      isCut = scanner.eat('^');
      if (scanner.eat('=>')) key = first;
      else if (isCut) scanner.failExpected('"=>"');
    }
    const value = key ? type() : type(first);
    if (scanner.sees('=>')) scanner.fail('unexpected "=>"; a choice of keys needs parentheses');
    return { at, min, max, key, isCut, value, comment: '' };
  }

  function occurrences(): [min: number, max: number] {
    if (scanner.eat('?')) return [0, 1];
    if (scanner.eat('+')) return [1, Infinity];
    const found = scanner.peek(occurrence);
    if (!found) return [1, 1];
    const [min, max] = [Number(found[1] ?? 0), Number(found[2] ?? Infinity)];
    if (min > max || min === Infinity) scanner.fail('the least number of occurrences is above the greatest');
    scanner.advance(found[0].length);
    return [min, max];
  }

  function type(first = type1()): Expression {
    const options = [first];
    while (!scanner.sees('//') && !scanner.sees('/=') && scanner.eat('/')) options.push(type1());
    return options.length > 1 ? { is: 'choice', at: first.at, options } : first;
  }

  function type1(): Expression {
    if (++nesting > maxNesting) scanner.fail(`brackets nest more than ${maxNesting} deep`);
    let result = type2();
    const at = scanner.position;
    const isExclusive = scanner.eat('...');
    const operator = isExclusive ? null : scanner.peek(control);
    if (isExclusive || scanner.eat('..')) {
      result = { is: 'range', at: result.at, from: result, to: type2(), isExclusive };
    } else if (operator) {
      scanner.advance(operator[0].length);
      result = { is: 'control', at, operator: operator[1], target: result, controller: type2() };
    }
    if (scanner.sees('.')) scanner.fail('unexpected "."; a second operator needs parentheses');
    nesting--;
    return result;
  }

  function type2(): Expression {
    const at = scanner.position;
    const value = readValue(scanner, warnings);
    if (value !== undefined) return { is: 'value', at, value };
    if (scanner.sees('[')) return { is: 'array', at, inner: group(']') };
    if (scanner.sees('{')) return { is: 'map', at, inner: group('}') };
    if (scanner.sees('#')) return hash();
    if (scanner.eat('~')) return { is: 'unwrap', at, inner: name() };
    if (scanner.eat('&')) return { is: 'enumeration', at, inner: scanner.sees('(') ? group(')') : name() };
    if (!scanner.sees('(')) return scanner.peek(namePattern) ? name() : scanner.failExpected('a type');
    // Whether parentheses hold a type or a group depends on what their names stand for.
    const inner = group(')');
    const [members] = inner.choices;
    return inner.choices.length === 1 && members.length === 1 && isBare(members[0])
      ? members[0].value
      : inner;
  }

  function name(): Name {
    const at = scanner.position;
    const word = scanner.name();
    const isParameter = parameters.includes(word);
    const use: Name = { is: 'name', at, name: isParameter ? word : rename(word), args: angled(type1) };
    if (!isParameter) uses.push(use);
    else if (use.args.length) scanner.fail(`the parameter ${word} takes no arguments`, at);
    return use;
  }

  function hash(): Expression {
    const at = scanner.position;
    const [text, digit, number, angle] = scanner.peek(representation) as RegExpExecArray;
    const major = digit ? Number(digit) : undefined;
    if (Number(major) > 7) scanner.fail('a major type is a number from 0 to 7');
    if (angle && Number(major) < 6) scanner.fail('only #6 and #7 take a type as their number');
    let end = scanner.offset + text.length;
    scanner.advance(text.length);
    let argument: Expression | undefined = number ? { is: 'value', at, value: BigInt(number) } : undefined;
    if (angle) {
      argument = type();
      end = scanner.offset + 1;
      scanner.expect('>');
    }
    // After a space, a parenthesis starts the next entry.
    const content = major === 6 && scanner.offset === end && scanner.eat('(') ? type() : undefined;
    if (content) scanner.expect(')');
    return { is: 'representation', at, major, argument, content };
  }

  const definitions: Definition[] = [];
  while (!scanner.isDone) definitions.push(definition());
  attachComments(scanner, spans);
  return { definitions, directives: directivesOf(scanner) };
}

export const isBare = ({ min, max, key }: Member): boolean => min === 1 && max === 1 && !key;

const groupOf = (member: Member): GroupExpression => ({ is: 'group', at: member.at, choices: [[member]] });
