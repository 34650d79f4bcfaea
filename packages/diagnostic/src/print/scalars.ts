import { floatWidth } from '@cborkit/core';
import type { Tokenizer } from '@cborkit/raw';
import { indicatedSizes, shortestHead } from '../head-size.js';

const plainNaNs: (number | bigint)[] = [0x7e00, 0x7fc00000, 0x7ff8000000000000n];

/** The encoding indicator of a token with a definite head; empty when the encoding is the preferred one. */
export function indicatorOf(token: Tokenizer): string {
  const size = token.headEnd - token.start;
  if (size === 1) return '';
  const shortest =
    token.type === 'float' ? floatWidth(token.value() as number) / 8 + 1 : shortestHead(token.argument);
  return size === shortest ? '' : `_${indicatedSizes.indexOf(size)}`;
}

/** A number or a simple value. When `isExact`, parsing the result gives the same bytes. */
export function formatScalar(token: Tokenizer, isExact: boolean): string {
  if (token.type === 'simple') return `simple(${token.argument})`;
  const value = token.value();
  const text = token.type === 'float' ? formatFloat(value as number) : String(value);
  if (!isExact) return text;
  if (Number.isNaN(value) && token.argument !== plainNaNs[token.info - 25]) {
    return `float'${token.argument.toString(16)}'`;
  }
  return text + indicatorOf(token);
}

function formatFloat(value: number): string {
  if (Object.is(value, -0)) return '-0.0';
  const text = String(value);
  return text.includes('.') || !Number.isFinite(value) ? text : text.replace(/e|$/, '.0$&');
}
