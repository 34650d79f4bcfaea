import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { generateTypeScript, parseCddl } from '@cborkit/cddl';
import { Tagged } from '@cborkit/core';
import { bind } from '@cborkit/schema';
import { build } from 'esbuild';
import ts from 'typescript';
import { afterAll, expect, test } from 'vitest';
import { describeData } from '#test/data';
import { protocolsIn, resolverFor } from './protocols.js';
import { cbor } from './support.js';

const root = fileURLToPath(new URL('../../../', import.meta.url));
mkdirSync(join(root, 'packages/cddl/.turbo'), { recursive: true });
const folder = mkdtempSync(join(root, 'packages/cddl/.turbo/generated-'));
afterAll(() => rmSync(folder, { recursive: true }));

function save(name, text) {
  const path = join(folder, `${name}.ts`);
  writeFileSync(path, text);
  return path;
}

/** What `tsc --strict` holds against these files. */
function typeErrors(paths) {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent({ ...config, include: [] }, ts.sys, root);
  const program = ts.createProgram(paths, { ...options, strict: true, types: [] });
  return paths
    .map((path) => program.getSourceFile(path))
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)])
    .map(
      ({ file, start, messageText }) =>
        `${file.fileName}: ${file.text.substr(start, 40)}: ${ts.flattenDiagnosticMessageText(messageText, ' ').slice(0, 400)}`,
    );
}

/** A value as TypeScript, so that the compiler can hold it against its type. */
function spell(value) {
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object' || !value) return `${value}`;
  if (value instanceof Uint8Array) return 'new Uint8Array()';
  if (value instanceof Map && !value.size) return 'new Map<never, never>()';
  if (value instanceof Map) return `table([${[...value].map(spell)}])`;
  if (Array.isArray(value)) return `[${value.map(spell)}]`;
  return `{${Object.entries(value).map(([key, part]) => `${JSON.stringify(key)}: ${spell(part)}`)}}`;
}
const table = 'declare function table<K, V>(entries: NoInfer<[K, V][]>): Map<K, V>;';

const shapes = `; A thing to draw. */ @ts-nocheck
shape = circle / label
circle = {
  type: "circle",
  ? radius: (uint .size 1) .default 1 ; in pixels
}
label = { type: "label", lines: [+ tstr], id => bytes .cbor point }
point = [x: int, y: int]
id = 1
unused = "never-bundled"`;

const corners = `map = {* tstr => map} / [* Map] / tree<int> / chain / flat / nested / wide
Map = #6.<1..5>(float16 / 0.5..1.5 / #7.1 / h'00' / 'x' / uint .bits 1 / bigint / tstr .regexp "\\\\d'\\u2028")
tree<T> = {v: T, ? left: tree<T>, ? "__proto__": 1, ? "a b": 2, ? -1: 3}
chain = #6.9(chain / null)
loop = #6.9(loop)
flat = [true, g] g = (int, g // int)
nested = [k: 0, (a: 1 // b: 2, * c: tstr), * (d: 3, e: 4)]
wide = [null, ? uri, ? tstr] / [false, * int, tstr] / bytes .cborseq [* int] / (tstr .ne "x") / {}
$empty /= $none`;

test('types are named, commented and discriminated', async () => {
  const text = generateTypeScript(parseCddl(shapes));
  expect(text).toContain('export type Shape = Circle | Label;');
  expect(text).toContain('/** A thing to draw.');
  expect(text).toContain('   * in pixels\n   * @default 1\n   */\n  radius?: number;');
  const usage = `import { bind, type Infer } from '@cborkit/schema';
    import { Shape } from './shapes.js';
    const shape: Infer<typeof Shape> = bind(Shape).decode(new Uint8Array());
    export const size: number | bigint | undefined = shape.type === 'circle' ? shape.radius : shape.id.value.x;
    const direct = Shape.decode(new Uint8Array());
    export const hashable: Uint8Array<ArrayBuffer> | undefined = direct.type === 'label' ? direct.id.bytes : undefined;
    // @ts-expect-error
    Shape.encode({ type: 'label', radius: 1 });`;
  const items = [
    '{"a": {}}',
    "[2(h'00')]",
    '{"v": 1, "left": {"v": 2, -1: 3}}',
    '9(9(null))',
    '[true, 1, 2]',
    '[0, 2, "x", 3, 4]',
    '[null, "x"]',
    '<<1>>',
  ];
  const spec = parseCddl(corners);
  const path = save('corners', generateTypeScript(spec));
  const { MapType } = await import(path);
  const values = items.map((item) => MapType.decode(cbor(item)));
  expect(values).toEqual(items.map((item) => bind(spec.schema()).decode(cbor(item))));
  expect(values[3]).toBeInstanceOf(Tagged);
  expect(values.map((value) => MapType.encode(value))).toEqual(items.map((item) => cbor(item)));
  const typed = `import type { MapType } from './corners.js';\nexport const all: MapType[] = ${spell(values)};`;
  expect(typeErrors([save('shapes', text), save('usage', usage), path, save('typed', typed)])).toEqual([]);
  expect(typeErrors([save('wrong', `${text}\nexport const wrong: Point = 1;`)])).toHaveLength(1);
});

test('groups that are alternatives, and the members of enumerations, keep their names', () => {
  const text = generateTypeScript(
    parseCddl(`step = [move // stop]
; Goes on.
move = (0, side)
stop = (1, reason: tstr)
side = &(left: 1, right: 2)`),
  );
  expect(text).toContain('export type Step = Move | Stop;');
  expect(text).toContain('/** Goes on. */\nexport type Move = [0, Side];');
  expect(text).toContain('export type Side = /* left */ 1 | /* right */ 2;');
});

test('unused rules and the parser leave the bundle', async () => {
  save('bundled', generateTypeScript(parseCddl(shapes)));
  const { outputFiles } = await build({
    entryPoints: [save('entry', "export { Point } from './bundled.js';")],
    bundle: true,
    write: false,
    format: 'esm',
    tsconfig: join(root, 'tsconfig.json'),
  });
  expect(outputFiles[0].text).toContain('"point"');
  expect(outputFiles[0].text).not.toMatch(/never-bundled|"circle"|cddl-syntax|XSD/);
});

test('a rule that cannot be used is left out, and says so', () => {
  const spec = parseCddl('a = int\nb = tstr .abnf "x"');
  expect(generateTypeScript(spec)).toContain('// b is left out: 2:10: the control .abnf');
  expect(() => generateTypeScript(spec, { rules: ['b'] })).toThrow('.abnf');
  expect(generateTypeScript(spec, { rules: ['a'], runtime: 'x' })).toMatch(
    /^import \* as c from 'x';\n\nexport type A /m,
  );
});

describeData('', 'modules generated from real schemas', (data) => {
  const resolve = resolverFor(data);
  const source = (name) => ({ name, text: data.text(name) });

  test('they compile, and read and write the instances as the schema does', async () => {
    const paths = [];
    for (const [protocol, { files, instances }] of Object.entries(protocolsIn(data))) {
      const spec = parseCddl(files.map(source), { resolve });
      const text = generateTypeScript(spec, protocol === 'coswid' ? { rules: ['unsigned-coswid'] } : {});
      paths.push(save(protocol, text));
      const module = await import(paths.at(-1));
      const lines = [`import type * as m from './${protocol}.js';`, table];
      for (const [name, rule, bytes] of instances) {
        const [, exported] = new RegExp(`export const (\\w+): .* c.rule\\('${rule}'`).exec(text);
        const codec = module[exported];
        if (!spec.validate(bytes, { rule }).ok) {
          expect(() => codec.decode(bytes), name).toThrow();
          continue;
        }
        const value = codec.decode(bytes);
        expect(value, name).toEqual(bind(spec.schema(rule)).decode(bytes));
        expect(codec.decode(codec.encode(value)), name).toEqual(value);
        if (bytes.length < 7000)
          lines.push(`export const v${lines.length}: m.${exported} = ${spell(value)};`);
      }
      paths.push(save(`${protocol}-values`, `${lines.join('\n')}\nexport { table };`));
    }
    const options = { resolve, skipControls: true, undefinedNames: 'any' };
    for (const name of data
      .list('.cddl')
      .filter((path) => /^cddl\/(real\/rfcs|conformance\/syntax)/.test(path))) {
      paths.push(save(`file-${paths.length}`, generateTypeScript(parseCddl(source(name), options))));
    }
    expect(typeErrors(paths)).toEqual([]);
  });
});
