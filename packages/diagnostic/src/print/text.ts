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

const escapeUnit = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

const escapeCharacter = (character: string) =>
  Object.hasOwn(shortEscapes, character)
    ? shortEscapes[character]
    : escapeUnit(character) + (character.length > 1 ? escapeUnit(character[1]) : '');

export function escapeText(text: string, ascii: boolean): string {
  // Beside controls: what is invisible, reorders text or breaks a line, and so could disguise the output.
  // The pattern stands here, and not at the top, because compiling it would slow down every import.
  return text.replace(
    ascii ? beyondAscii : /["\\\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\u{e0000}-\u{e0fff}]/gu,
    escapeCharacter,
  );
}

export const quoteText = (text: string, ascii: boolean): string => `"${escapeText(text, ascii)}"`;
