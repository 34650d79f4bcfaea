import { type Choice, chosen } from './catalogue.js';

function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (typeof value !== 'object') return typeof value === 'string' ? `'${value}'` : String(value);
  const fields = Object.entries(value as object).map(([name, field]) => `${name}: ${literal(field)}`);
  return `{ ${fields.join(', ')} }`;
}

/** The module that makes the chosen codec. */
export function codecCode(choice: Choice): string {
  const extensions = chosen(choice);
  const namesByPackage = new Map([['core', ['createCodec']]]);
  for (const { name, from } of extensions)
    namesByPackage.set(from, [...(namesByPackage.get(from) ?? []), name]);
  const imports = [...namesByPackage]
    .map(([from, names]) => `import { ${names.join(', ')} } from '@cborkit/${from}';\n`)
    .join('');
  const calls = extensions.map(({ name, options }) => `${name}(${options ? literal(options) : ''})`);
  const inline = calls.join(', ');
  const list = inline.length < 32 ? inline : `\n${calls.map((call) => `    ${call},\n`).join('')}  `;
  return `${imports}\nconst codec = createCodec(${calls.length ? `{\n  extensions: [${list}],\n}` : ''});\n`;
}
