import { Major } from '@cborkit/core/kit';
import { ipAddress } from './address-literal.js';
import { epochSeconds } from './date-literal.js';
import { headSize, readIndicator } from './indicator.js';
import { writeFloat } from './numbers.js';
import type { Output } from './output.js';
import type { Scanner } from './scanner.js';

/** Writes a `dt` or `ip` literal, whose prefix was just read. In capitals, the prefix adds a tag. */
export function parseLiteral(scanner: Scanner, output: Output, prefix: string): void {
  const start = scanner.at;
  const text = readArgument(scanner);
  const indicator = readIndicator(scanner);
  const isTagged = prefix !== prefix.toLowerCase();
  const head = (major: number, argument: number) =>
    output.head(major, argument, headSize(scanner, argument, indicator));
  if (indicator && isTagged) scanner.fail('bad-indicator', `${prefix} takes no indicator`, indicator.at);
  if (prefix.toLowerCase() === 'dt') {
    const time = epochSeconds(text);
    if (!time) scanner.fail('bad-literal', 'expected a date and time such as 2013-03-21T20:04:00Z', start);
    const { seconds, isFloat } = time;
    if (isTagged) output.writer.tag(1);
    if (isFloat) writeFloat(scanner, output, seconds, indicator);
    else if (seconds < 0) head(Major.Negative, -1 - seconds);
    else head(Major.Unsigned, seconds);
    return;
  }
  const address = ipAddress(text);
  if (!address) scanner.fail('bad-literal', 'expected an address such as 192.0.2.1 or 2001:db8::/32', start);
  if (isTagged) output.writer.tag(address.tag);
  if (address.prefix === undefined) {
    head(Major.Bytes, address.bytes.length);
    output.writer.raw(address.bytes);
  } else {
    head(Major.Array, 2);
    output.writer.integer(address.prefix);
    output.writer.plainBytes(address.bytes);
  }
}

/** The text in `'text'` or `<<"text">>`. Neither dates nor addresses have a character that needs an escape. */
function readArgument(scanner: Scanner): string {
  const isSequence = scanner.accept('<<');
  if (isSequence) scanner.skipBlanks();
  const quote = scanner.match(/["']/y) || scanner.failExpected('a string');
  const text = scanner.match(/[^"']*/y);
  if (!scanner.accept(quote)) scanner.failExpected('the closing quote');
  if (isSequence) scanner.expect('>>');
  return text;
}
