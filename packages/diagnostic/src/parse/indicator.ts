import { indicatedSizes, shortestHead } from '../head-size.js';
import type { Scanner } from './scanner.js';

/** An encoding indicator: the size of the head that it asks for, and where it stands. */
export interface Indicator {
  size: number | 'indefinite';
  at: number;
}

export function readIndicator(scanner: Scanner): Indicator | undefined {
  if (scanner.next !== '_') return undefined;
  const at = scanner.at;
  const name = scanner.match(/\w*/y);
  if (name === '_') return { size: 'indefinite', at };
  if (name === '_i') return { size: 1, at };
  if (!/^_[0-3]$/.test(name)) scanner.fail('bad-indicator', 'an indicator is _, _i or _0 to _3', at);
  return { size: indicatedSizes[Number(name[1])], at };
}

/** The size of a head: as indicated, or else the shortest. */
export function headSize(scanner: Scanner, argument: number | bigint, indicator?: Indicator): number {
  const shortest = shortestHead(argument);
  if (!indicator) return shortest;
  const { size, at } = indicator;
  if (size === 'indefinite') scanner.fail('bad-indicator', 'this item cannot have an indefinite length', at);
  if (size < shortest) scanner.fail('bad-indicator', `the argument ${argument} needs a wider indicator`, at);
  return size;
}
