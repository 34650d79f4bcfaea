/**
 * Escapes the characters that could move a terminal's cursor, hide text or reverse it. Line feeds stay.
 * It uses no regular expression, because compiling one on a full stack aborts V8.
 */
export const printable = (text: string): string =>
  text
    .split('')
    .map((character) => {
      const unit = character.charCodeAt(0);
      const isHidden =
        unit < 0xa0
          ? (unit < 0x20 && unit !== 10) || unit > 0x7e
          : unit >= 0xd800 ||
            [0xad, 0x61c, 0x180e].includes(unit) ||
            [0x401, 0x405, 0x40c, 0x40d].includes(unit >> 3);
      return isHidden ? `\\u${unit.toString(16).padStart(4, '0')}` : character;
    })
    .join('');
