const styles = { error: '31', faint: '2' };

// Controls other than tab and line feed, and what is invisible, reorders text or breaks a line.
const unsafe = /[^\P{Cc}\t\n]|[\p{Cf}\p{Zl}\p{Zp}\u{e0000}-\u{e0fff}]/gu;

const escapeUnit = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

let hasStatus = false;
let lastWrite = performance.now();

/** Escapes what a terminal would obey rather than show. In JSON and notation the escape means the same. */
export const printable = (text: string): string =>
  text.replace(unsafe, (character) => character.split('').map(escapeUnit).join(''));

const isCapable = () => process.env.TERM !== 'dumb';

export type Style = keyof typeof styles;

/** Colours text that is bound for a terminal, unless the user has said not to. */
export const paint = (text: string, style: Style): string =>
  isCapable() && !process.env.NO_COLOR ? `\x1b[${styles[style]}m${text}\x1b[0m` : text;

/** Writes a line for the user to stderr. */
export function tell(message: string, style: Style = 'faint'): void {
  clearStatus();
  const label = process.stderr.isTTY ? paint('cborkit:', style) : 'cborkit:';
  process.stderr.write(`${label} ${printable(message).replaceAll('\n', '\\n')}\n`);
}

/** Shows a line that the next one replaces, once the terminal has been still for a moment. */
export function showStatus(describe: () => string): void {
  if (!process.stderr.isTTY || !isCapable() || performance.now() - lastWrite < (hasStatus ? 200 : 500))
    return;
  // A line that wrapped could not be erased.
  const line = printable(describe()).slice(0, (process.stderr.columns || 80) - 1);
  process.stderr.write(`\r${line}\x1b[K`);
  hasStatus = true;
  lastWrite = performance.now();
}

/** Call before anything else is written to the terminal. */
export function clearStatus(): void {
  if (hasStatus) process.stderr.write('\r\x1b[K');
  hasStatus = false;
  lastWrite = performance.now();
}

export const counted = (count: number, noun: string): string =>
  `${`${count}`.replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;
