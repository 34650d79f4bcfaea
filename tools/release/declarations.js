// Lists what built declaration files declare, with no comments and in an order that moving code cannot change.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';

const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

const nameOf = (statement) => (statement.declarationList?.declarations[0] ?? statement).name?.text ?? '';

const sourceOf = (statement) => statement.moduleSpecifier?.text;

/** One line for each name in an import or export list. */
function linesOf(statement) {
  const from = sourceOf(statement);
  const suffix = from && !from.startsWith('.') ? ` from '${from}';` : ';';
  const clause = statement.exportClause ?? statement.importClause?.namedBindings;
  if (!clause?.elements) return [statement.getText()];
  const keyword = ts.isImportDeclaration(statement) ? 'import' : 'export';
  return clause.elements.map((element) => {
    // Between a package's own files, names travel under letters that the bundler chose.
    const text = from?.startsWith('.') ? element.name.text : element.getText();
    return `${keyword} { ${text} }${suffix}`;
  });
}

/** The exports of each entry point, then every declaration that they reach. */
export function describeDeclarations(entries) {
  const exported = new Map(entries.map(({ file }) => [file, []]));
  const imports = new Set();
  const declarations = [];
  const files = new Set(exported.keys());
  for (const file of files) {
    const source = ts.createSourceFile(file, readFileSync(file, 'utf8'), ts.ScriptTarget.Latest, true);
    for (const statement of source.statements) {
      const from = sourceOf(statement);
      if (from?.startsWith('.')) files.add(join(dirname(file), from.replace(/\.js$/, '.d.ts')));
      if (ts.isExportDeclaration(statement)) exported.get(file)?.push(...linesOf(statement));
      else if (!ts.isImportDeclaration(statement)) {
        const text = printer.printNode(ts.EmitHint.Unspecified, statement, source);
        declarations.push({ name: nameOf(statement), text });
      } else if (statement.importClause && !from.startsWith('.')) {
        for (const line of linesOf(statement)) imports.add(line);
      }
    }
  }
  // The sort is stable, which keeps overloads in their order.
  declarations.sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
  return [
    ...entries.map(({ specifier, file }) => [`// ${specifier}`, ...exported.get(file).sort()].join('\n')),
    ['// Declarations', ...[...imports].sort()].join('\n'),
    ...declarations.map(({ text }) => text),
  ].join('\n\n');
}
