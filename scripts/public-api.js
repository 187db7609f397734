// Prints what the package exports, and every declaration of ours that those exports mention.
import { writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const DIST = fileURLToPath(new URL('../dist/', import.meta.url));
const ENTRY = `${DIST}index.d.ts`;
const RECORD = new URL('../test/package/public-api.txt', import.meta.url);

const program = ts.createProgram([ENTRY], {
  module: ts.ModuleKind.NodeNext,
  types: [],
  noLib: true,
});
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
const found = new Map();

const isOurs = (node) => !relative(DIST, node.getSourceFile().fileName).startsWith('..');
const isPrivate = (node) =>
  ts.isClassElement(node) &&
  (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private || node.name?.text === '#private');

function follow(symbol) {
  const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  for (const declaration of target.declarations ?? []) {
    const statement = ts.isVariableDeclaration(declaration)
      ? declaration.parent.parent
      : declaration;
    const isNew = statement.parent && ts.isSourceFile(statement.parent) && !found.has(statement);
    if (isNew && isOurs(statement)) record(statement, target.name);
  }
}

/** A class that is exported only as a type cannot be constructed, so its constructor is no API. */
function record(statement, name) {
  const isHidden = (node) =>
    isPrivate(node) || (ts.isConstructorDeclaration(node) && !values.has(name));
  const shown = ts.isClassDeclaration(statement)
    ? ts.factory.updateClassDeclaration(
        ...[statement, statement.modifiers, statement.name, statement.typeParameters],
        ...[statement.heritageClauses, statement.members.filter((member) => !isHidden(member))],
      )
    : statement;
  const text = printer.printNode(ts.EmitHint.Unspecified, shown, statement.getSourceFile());
  found.set(statement, `${name}\0${text}`);
  const visit = (node) => {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol) follow(symbol);
    ts.forEachChild(node, visit);
  };
  ts.forEachChild(shown, visit);
}

const values = new Set(Object.keys(await import('../dist/index.js')));
const exported = checker.getExportsOfModule(
  checker.getSymbolAtLocation(program.getSourceFile(ENTRY)),
);
exported.forEach(follow);

const names = exported.map(({ name }) => `// ${values.has(name) ? 'value' : 'type'} ${name}`);
const declarations = [...found.values()].sort().map((entry) => entry.split('\0')[1]);
const text = `${[names.sort().join('\n'), ...declarations].join('\n\n')}\n`;
if (process.argv.includes('--record')) writeFileSync(RECORD, text);
else process.stdout.write(text);
