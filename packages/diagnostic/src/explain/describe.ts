import { fromUtf8 } from '@cborkit/core/kit';
import type { Tokenizer } from '@cborkit/raw';
import { formatScalar, indicatorOf } from '../print/scalars.js';
import { quoteText } from '../print/text.js';
import { indefinite } from '../walk.js';

const tagNames: Record<string, string> = {
  0: 'date and time',
  1: 'seconds since 1970',
  2: 'bignum',
  3: 'negative bignum',
  4: 'decimal fraction',
  5: 'bigfloat',
  16: 'COSE_Encrypt0',
  17: 'COSE_Mac0',
  18: 'COSE_Sign1',
  21: 'to be shown as base64url',
  22: 'to be shown as base64',
  23: 'to be shown as base16',
  24: 'embedded CBOR',
  25: 'string reference',
  28: 'shareable',
  29: 'shared reference',
  32: 'URI',
  37: 'UUID',
  42: 'CID',
  61: 'CBOR Web Token',
  96: 'COSE_Encrypt',
  97: 'COSE_Mac',
  98: 'COSE_Sign',
  100: 'days since 1970',
  256: 'string namespace',
  258: 'set',
  259: 'explicit map',
  1004: 'date',
  55799: 'self-described CBOR',
};

export const counted = (count: number | bigint, one: string, many = `${one}s`): string =>
  `${count} ${count === 1 ? one : many}`;

export function describeHead(token: Tokenizer): string {
  if (token.info === indefinite) return `${token.type}, indefinite length`;
  const description = describeDefinite(token);
  return token.type !== 'float' && indicatorOf(token) ? `${description} (head not shortest)` : description;
}

function describeDefinite(token: Tokenizer): string {
  const { type, argument } = token;
  switch (type) {
    case 'uint':
    case 'nint':
      return `integer ${token.value()}`;
    case 'float':
      return `float${16 << (token.info - 25)} ${formatScalar(token, false)}`;
    case 'bytes':
    case 'text':
      return `${type}, ${counted(argument, 'byte')}`;
    case 'array':
      return `array, ${counted(argument, 'item')}`;
    case 'map':
      return `map, ${counted(argument, 'entry', 'entries')}`;
    case 'tag': {
      const name = Object.hasOwn(tagNames, `${argument}`) && tagNames[`${argument}`];
      return name ? `tag ${argument}, ${name}` : `tag ${argument}`;
    }
    default:
      return formatScalar(token, false);
  }
}

/** A stretch of a string's content: text in quotes, and bytes in single quotes if they are all printable. */
export function describeContent(bytes: Uint8Array, isText: boolean): string {
  if (!isText) {
    const isPrintable = bytes.every((byte) => byte > 31 && byte < 127);
    return isPrintable ? `'${fromUtf8(bytes)?.replace(/['\\]/g, '\\$&')}'` : '';
  }
  const text = fromUtf8(bytes);
  if (text !== undefined) return quoteText(text, false);
  return `${quoteText(fromUtf8(bytes, true) as string, false)} (invalid UTF-8)`;
}
