const shortEscapes: Record<string, string> = {
  '"': '\\"',
  '\\': '\\\\',
  '\b': '\\b',
  '\f': '\\f',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
};

const beyondAscii = /[^ !#-[\]-~]/g;
// Beside controls: what is invisible, reorders text or breaks a line, and so could disguise the output.
const unsafe = /["\\\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\u{e0000}-\u{e0fff}]/gu;

const escapeUnit = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

const escapeCharacter = (character: string) =>
  shortEscapes[character] ?? escapeUnit(character) + (character[1] ? escapeUnit(character[1]) : '');

export const escapeText = (text: string, ascii: boolean): string =>
  text.replace(ascii ? beyondAscii : unsafe, escapeCharacter);

export const quoteText = (text: string, ascii: boolean): string => `"${escapeText(text, ascii)}"`;
