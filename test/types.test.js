// What an editor shows and what the compiler accepts. The release check repeats the main points on the built
// declarations, with the oldest supported TypeScript too.
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';

const root = fileURLToPath(new URL('..', import.meta.url));
const read = (path) => readFileSync(root + path, 'utf8');
const packages = readdirSync(`${root}packages`).filter((name) => name !== 'cborkit');
const entryPoints = packages.flatMap((name) =>
  Object.keys(JSON.parse(read(`packages/${name}/package.json`)).exports)
    .filter((path) => path !== './package.json')
    .map((path) => ({
      name,
      specifier: `@cborkit/${name}${path.slice(1)}`,
      file: `${root}packages/${name}/src/${path.slice(2) || 'index'}.ts`,
    })),
);

const fixture = `${root}test/support/types.ts`;
const { options } = ts.parseJsonConfigFileContent(JSON.parse(read('tsconfig.json')), ts.sys, root);
const service = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => true,
  getCompilationSettings: () => options,
  getDefaultLibFileName: ts.getDefaultLibFilePath,
  getScriptFileNames: () => [fixture, ...entryPoints.map(({ file }) => file)],
  getScriptVersion: () => '',
  getScriptSnapshot: (file) => ts.ScriptSnapshot.fromString(ts.sys.readFile(file) ?? ''),
});
const program = service.getProgram();
const checker = program.getTypeChecker();

function exportsOf(specifier) {
  const { file } = entryPoints.find((entry) => entry.specifier === specifier);
  const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  const target = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  return new Map(symbols.map((symbol) => [symbol.name, target(symbol)]));
}

/** What the editor offers inside the last string of the fixture's line that has `text`. */
function completionsAt(text) {
  const source = ts.sys.readFile(fixture);
  const position = source.lastIndexOf("'", source.indexOf('\n', source.indexOf(text)));
  return service.getCompletionsAtPosition(fixture, position, {}).entries.map(({ name }) => name);
}

test('programs compile, or fail to, as the fixture says', () => {
  const faults = service.getSemanticDiagnostics(fixture);
  expect(faults.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '))).toEqual([]);
});

test("an error's code completes by its class, with the codes of plugins and of third parties", () => {
  const limits = completionsAt('instanceof LimitError');
  expect(limits).toEqual(expect.arrayContaining(['max-memory', 'max-bignum-size', 'max-waypoints']));
  expect(limits).not.toContain('duplicate-key');
  const malformed = completionsAt('instanceof MalformedError');
  expect(malformed).toEqual(expect.arrayContaining(['bad-head', 'truncated', 'json-syntax']));
  expect(completionsAt('instanceof TruncatedError')).not.toContain('bad-head');
  expect(completionsAt('instanceof CoseError')).toContain('bad-signature');
  expect(completionsAt('as ErrorCode')).toEqual(expect.arrayContaining([...limits, ...malformed]));
});

const declared = checker.getDeclaredTypeOfSymbol(exportsOf('@cborkit/core').get('ErrorCodes'));
const membersOf = (type) =>
  type.getProperties().map((member) => [member.name, checker.getTypeOfSymbol(member)]);
const codesOf = (name) =>
  membersOf(declared)
    .filter(([owner]) => owner === `@cborkit/${name}`)
    .flatMap(([, classes]) => membersOf(classes))
    .flatMap(([type, codes]) => (codes.types ?? [codes]).map(({ value }) => `${type} ${value}`));

test.each(packages)('the error codes of %s are declared under their classes', (name) => {
  const source = readdirSync(`${root}packages/${name}/src`, { recursive: true })
    .filter((file) => file.endsWith('.ts') && file !== 'error-codes.ts')
    .map((file) => read(`packages/${name}/src/${file}`))
    .join('');
  const raised = [
    ...source.matchAll(/\b(\w+Error),\s*'([a-z0-9-]+)'/g),
    ...source.matchAll(/new (\w+Error)\([^;]*?code: '([a-z0-9-]+)'/g),
  ].map(([, type, code]) => `${type} ${code}`);
  const known = [...codesOf('core'), ...codesOf(name)];
  expect(raised.filter((code) => !known.includes(code))).toEqual([]);
  // The core spells the code of a limit from the name of its option.
  const isRaised = (code) => source.includes(`'${code}'`) || (name === 'core' && code.startsWith('max-'));
  expect(codesOf(name).filter((code) => !isRaised(code.split(' ')[1]))).toEqual([]);
});

const pagesOfCore = ['docs/reference.md', 'docs/extensions.md'];

// Only generated modules import the CDDL runtime, so its README describes it as a whole.
test.each(entryPoints.filter(({ specifier }) => specifier !== '@cborkit/cddl/runtime'))(
  'every export of $specifier is documented',
  ({ name, specifier }) => {
    const pages = [`packages/${name}/README.md`, ...(name === 'core' ? pagesOfCore : [])];
    const code = pages.flatMap((page) => read(page).match(/```.*?```|`[^`]+`/gs));
    const words = new Set(code.join(' ').match(/\w+/g));
    expect([...exportsOf(specifier).keys()].filter((exported) => !words.has(exported))).toEqual([]);
  },
);

test.each(
  Object.entries({
    core: 'createCodec createDecoder createEncoder decode decodeFirst encode defineTag defineFacet checkOptions',
    'core/kit': 'wrapRead wrapWrite preset classMapping',
    cddl: 'parseCddl generateTypeScript',
    deterministic: 'deterministic',
    diagnostic: 'diagnose parseDiagnostic explain',
    jit: 'jit',
    json: 'jsonToCbor cborToJson encodeJson decodeJson jsonLinesToCbor cborToJsonLines',
    mapping: 'replacer reviver renameKeys',
    'preset-cose': 'cose coseMessage',
    'preset-cose/crypto': 'sign verify encrypt decrypt verifyCwt',
    'preset-dag-cbor': 'dagCbor',
    'preset-dcbor': 'dcbor',
    'preset-kubernetes': 'kubernetes',
    'preset-webauthn': 'ctap2 parseAttestationObject parseAuthenticatorData verifyAssertionSignature',
    raw: 'rawAt keepRaw kindOf isWellFormed',
    records: 'records',
    references: 'sharedValues stringRefs',
    schema: 'bind struct array tuple map union bytes optional',
    'simple-values': 'simpleValues',
    stream: 'decodeSequence decodeStream encodeSequence encodeStream',
    'strict-float': 'strictFloat',
    tags: 'standardTags dates',
    testkit: 'checkExtension extensionChecks',
    'text-tags': 'textTags',
  }),
)('hovering a main function of %s shows its parameters and an example', (path, names) => {
  const exported = exportsOf(`@cborkit/${path}`);
  const tagsOf = (name) =>
    exported
      .get(name)
      .getJsDocTags(checker)
      .map((tag) => tag.name);
  const isShown = (name) => tagsOf(name).includes('param') && tagsOf(name).includes('example');
  expect(names.split(' ').filter((name) => !isShown(name))).toEqual([]);
});
