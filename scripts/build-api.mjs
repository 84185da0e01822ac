// Writes docs/api.md from the declarations in dist/. Every build does, so the page is never older than the package.
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";

const ts = createRequire(import.meta.url)("typescript");

const introduction = `# API reference

The build writes this page from the package's types. Each declaration is given once, under the first entry that
exports it, and without \`readonly\`. For worked examples, see [running](running.md), [testing](testing.md) and
[your own planner](planners.md).`;

/** A type that the compiler inferred can run to pages. */
const inferredLimit = 400;

export function buildApi(root) {
  const { name, exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const entries = Object.entries(exports).flatMap(([path, { types }]) =>
    types ? [{ title: name + path.slice(1), file: resolve(root, types) }] : [],
  );
  const program = programOf(entries.map(({ file }) => file));
  const checker = program.getTypeChecker();
  const original = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const given = new Set();
  const sections = entries.map(({ title, file }) => {
    const source = program.getSourceFile(file);
    if (!source) throw new Error(`${title} has no declarations at ${file}`);
    const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(source)).sort(byName);
    const fresh = symbols.map(original).filter((symbol) => !given.has(symbol) && given.add(symbol));
    return { title: `\`${title}\``, lead: symbols.map(linkTo).join(", "), symbols: fresh };
  });
  // A set's loop also visits what is added to it, so this follows the mentions to their end.
  const exported = given.size;
  for (const symbol of given) for (const type of mentionsOf(symbol, checker)) given.add(original(type));
  const mentioned = [...given].slice(exported).filter(isNamedType).sort(byName);
  sections.push({ title: "Types that these mention", lead: "They cannot be imported by name.", symbols: mentioned });
  const pages = sections.flatMap(({ title, lead, symbols }) => [`## ${title}`, lead, ...symbols.map(entryOf)]);
  writeFileSync(join(root, "docs/api.md"), `${[introduction, ...pages].join("\n\n")}\n`);
}

/** Other packages are left unread, which keeps this to a fraction of a second. */
function programOf(files) {
  const options = { noLib: true, types: [], module: ts.ModuleKind.ESNext };
  const host = ts.createCompilerHost(options, true);
  host.resolveModuleNameLiterals = (literals, from) =>
    literals.map(({ text }) => {
      const resolvedFileName = resolve(dirname(from), text.replace(/\.[jt]s$/, ".d.ts"));
      return { resolvedModule: text.startsWith(".") ? { resolvedFileName, extension: ".d.ts" } : undefined };
    });
  return ts.createProgram(files, options, host);
}

function linkTo({ name }) {
  return `[${name}](#${name.toLowerCase()})`;
}

function entryOf({ name, declarations = [] }) {
  return `### ${name}\n\n\`\`\`ts\n${declarations.map(textOf).join("\n\n")}\n\`\`\``;
}

function byName(first, second) {
  return first.name.localeCompare(second.name, "en");
}

function isNamedType({ declarations = [] }) {
  return declarations.some((node) => !ts.isTypeParameterDeclaration(node) && !ts.isParameter(node));
}

function isAbridged(node) {
  return ts.isVariableDeclaration(node) && node.getText().length > inferredLimit && ts.isImportTypeNode(node.type);
}

function mentionsOf(symbol, checker) {
  const found = [];
  const visit = (node) => {
    const name =
      node.typeName ?? node.exprName ?? node.qualifier ?? (ts.isHeritageClause(node.parent) && node.expression);
    const type = name && checker.getSymbolAtLocation(name);
    if (type) found.push(type);
    if (!isAbridged(node)) ts.forEachChild(node, visit);
  };
  symbol.declarations?.forEach(visit);
  return found;
}

function textOf(node) {
  const statement = ts.isVariableDeclaration(node) ? node.parent.parent : node;
  const comment = statement.jsDoc?.at(-1)?.getText();
  const code = isAbridged(node) ? `const ${node.name.text}: ${node.type.qualifier.getText()}<…>;` : statement.getText();
  const plain = code
    .replace(/^(export )?(declare )?/, "")
    .replace(/\breadonly |import\("[^"]+"\)\.|^ *#private;\n/gm, "")
    .replace(/^( {4})+/gm, (indent) => indent.slice(indent.length / 2));
  return comment ? `${comment}\n${plain}` : plain;
}
