const width = 100;

const indent = (text: string) => text.replaceAll('\n', '\n  ');

const fits = (text: string, room: number) => text.length <= room && !text.includes('\n');

/** Items between brackets: on one line if they fit, and else one to a line. */
export function bracketed(opening: string, items: readonly string[], closing: string): string {
  const line = opening + items.join(', ') + closing;
  if (fits(line, width - 20) || !items.length) return line;
  // A last item that is itself broken into lines can share them.
  const head =
    opening +
    items
      .slice(0, -1)
      .map((item) => `${item}, `)
      .join('');
  const last = items[items.length - 1];
  if (opening !== '[' && last.includes('\n') && fits(head + last.split('\n', 1)[0], width / 2))
    return head + last + closing;
  return `${opening}${indent(items.map((item) => `\n${item},`).join(''))}\n${closing}`;
}

export const call = (name: string, ...args: string[]): string => bracketed(`c.${name}(`, args, ')');

/** The members of an object type, each with its comment. */
export function braced(members: readonly string[]): string {
  const line = `{ ${members.join('; ')} }`;
  return fits(line, width / 2) ? line : `{${indent(members.map((member) => `\n${member};`).join(''))}\n}`;
}

/** A union. A long one starts on a line of its own. */
export function union(members: readonly string[]): string {
  const line = members.join(' | ') || 'never';
  if (members.length < 2 || fits(line, width - 30)) return line;
  return indent(members.map((member) => `\n| ${indent(member)}`).join(''));
}

/** Joins `name:` or `name =` to a type that may start on the next line. */
export const followedBy = (head: string, type: string): string => head + (type[0] === '\n' ? '' : ' ') + type;

export const arrow = (head: string, body: string): string =>
  fits(`${head} ${body});`, width + 10) ? `${head} ${body});` : `${head}${indent(`\n${body},`)}\n);`;

export function docComment(comment: string | undefined): string {
  if (!comment) return '';
  // Nothing in a schema's comment may end ours, or give an order to a tool that reads the module.
  const safe = comment
    .replaceAll('*/', '*\\/')
    .replace(/[@#](?=ts-|jsx|internal|__)/g, '$&\\')
    .replace(/[^\P{C}\n]|[\u2028\u2029]/gu, ' ');
  const lines = safe.split('\n');
  return lines.length === 1
    ? `/** ${safe.trim()} */\n`
    : `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join('\n')}\n */\n`;
}

export function quoted(text: string): string {
  const escaped = (character: string) => `\\u{${character.codePointAt(0)?.toString(16)}}`;
  return `'${text
    .replace(/['\\]/g, '\\$&')
    .replaceAll('\n', '\\n')
    .replace(/[\p{C}\u2028\u2029]/gu, escaped)}'`;
}

export const propertyName = (name: string): string =>
  /^([A-Za-z_$][\w$]*|0|[1-9]\d{0,14})$/.test(name) ? name : quoted(name);

/** An integer, a float, text, a boolean, `null` or `undefined` as TypeScript. */
export const constant = (value: unknown): string =>
  typeof value === 'string' ? quoted(value) : typeof value === 'bigint' ? `${value}n` : `${value}`;
