import { toHex } from '@cborkit/core/kit';
import { quote } from '../quote.js';

const lineWidth = 36;
const bytesPerLine = 16;

/** Decoded values as JavaScript would spell them. It stops looking once about `room` characters are spent. */
export class Inspector {
  /** The containers being shown, since shared values can hold themselves. */
  readonly #open = new Set<unknown>();

  constructor(public room: number) {}

  show(value: unknown, indent = ''): string {
    const leaf = value instanceof Uint8Array ? this.#bytes(value, indent) : this.#leaf(value);
    this.room -= (leaf?.length ?? 0) + indent.length + 2;
    if (leaf !== undefined) return leaf;
    this.#open.add(value);
    const text = this.#nested(value as object, indent);
    this.#open.delete(value);
    return text;
  }

  #bytes(bytes: Uint8Array, indent: string): string {
    const shown = bytes.subarray(0, Math.max(this.room / 2, bytesPerLine));
    const lines: string[] = [];
    for (let at = 0; at < shown.length; at += bytesPerLine) {
      lines.push(toHex(shown.subarray(at, at + bytesPerLine)));
    }
    if (shown.length < bytes.length) lines.push('…');
    const hex = lines.length > 1 ? `\n${indent}  ${lines.join(`\n${indent}  `)}\n${indent}` : lines.join('');
    return `Uint8Array(${bytes.length}) h'${hex}'`;
  }

  #leaf(value: unknown): string | undefined {
    if (typeof value === 'string') {
      return value.length > this.room ? `${quote(value.slice(0, Math.max(this.room, 40)))}…` : quote(value);
    }
    // Decimal digits take long to find for a huge integer.
    if (typeof value === 'bigint')
      return BigInt.asIntN(8192, value) === value ? `${value}n` : hugeInteger(value);
    if (typeof value !== 'object' || !value) return Object.is(value, -0) ? '-0' : String(value);
    if (this.#open.has(value)) return '[Circular]';
    if (value instanceof Date) return `${nameOf(value)}(${quote(value.toJSON() ?? 'invalid')})`;
    const { toString: ownSpelling } = Object.getPrototypeOf(value) ?? {};
    const isSpelled = ownSpelling && ownSpelling !== {}.toString && ownSpelling !== [].toString;
    return isSpelled ? `${nameOf(value)}(${quote(String(value))})` : undefined;
  }

  #nested(value: object, indent: string): string {
    const inner = `${indent}  `;
    const name = nameOf(value);
    const prefix = name === 'Object' || name === 'Array' ? '' : `${name} `;
    const show = (member: unknown) => this.show(member, inner);
    if (value instanceof Map) {
      return `Map {${this.#members(value, ([key, member]) => `${show(key)} => ${show(member)}`, indent, ' ')}}`;
    }
    if (Symbol.iterator in value)
      return `${prefix}[${this.#members(value as Iterable<unknown>, show, indent, '')}]`;
    const field = (key: string) =>
      `${/^[a-z_$][\w$]{0,40}$/i.test(key) ? key : show(key)}: ${show(value[key as keyof object])}`;
    return `${prefix}{${this.#members(Object.keys(value), field, indent, ' ')}}`;
  }

  #members<Member>(members: Iterable<Member>, show: (member: Member) => string, indent: string, pad: string) {
    const shown: string[] = [];
    for (const member of members) {
      const isSpent = this.room <= 0;
      shown.push(isSpent ? '…' : show(member));
      if (isSpent) break;
    }
    const inline = shown.join(', ');
    if (inline.length <= lineWidth && !inline.includes('\n')) return inline && pad + inline + pad;
    const perLine = shown.every((text) => text.length < 4) ? 8 : 1;
    const lines = shown.map((text, index) => `${index % perLine ? ' ' : `\n${indent}  `}${text},`);
    return `${lines.join('')}\n${indent}`;
  }
}

// Bundlers put an underscore before the name of a class that refers to itself.
const nameOf = (value: object): string =>
  Object.getPrototypeOf(value)?.constructor.name.replace(/^_/, '') ?? 'Object';

const hugeInteger = (value: bigint) => `${value.toString(16).replace(/^-?/, '$&0x')}n`;
