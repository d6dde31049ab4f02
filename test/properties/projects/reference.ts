import { join } from 'node:path'
import ts from 'typescript'

// All that the checker needs of the standard library, which would be most of the cost.
const LIBRARY = ts.createSourceFile(
  '/library.d.ts',
  'Array<T> Boolean CallableFunction Function IArguments NewableFunction Number Object RegExp String'
    .split(' ')
    .map((name) => `interface ${name} {}`)
    .join('\n'),
  ts.ScriptTarget.Latest,
)

/** The fields of `Root`'s fields that each role may read, as the real compiler has them. `undefined` if it refuses the project. */
export function compilerAnswer(root, { config, main }) {
  const { options, fileNames, errors } = ts.getParsedCommandLineOfConfigFile(
    join(root, config),
    {},
    ts.sys,
  )
  const host = ts.createCompilerHost(options)
  const read = host.getSourceFile
  host.getDefaultLibFileName = () => LIBRARY.fileName
  host.getSourceFile = (name, ...rest) =>
    name === LIBRARY.fileName ? LIBRARY : read(name, ...rest)
  const program = ts.createProgram(fileNames, options, host)
  if (errors.length + ts.getPreEmitDiagnostics(program).length > 0) return undefined

  const checker = program.getTypeChecker()
  const declaration = program
    .getSourceFile(join(root, main))
    .statements.find(({ name }) => name?.text === 'Root')
  const fields = checker
    .getTypeAtLocation(declaration)
    .getProperties()
    .filter(({ name }) => name !== 'name')
  const readBy = (role) =>
    Object.fromEntries(
      fields.map((field) => [
        field.name,
        checker
          .getTypeOfSymbol(field)
          .getProperties()
          .filter((inner) => mayRead(inner, role, checker))
          .map(({ name }) => name)
          .sort(),
      ]),
    )
  return { user: readBy('user'), admin: readBy('admin') }
}

function mayRead(property, role, checker) {
  const owner = checker.getTypeAtLocation(property.declarations[0].parent)
  // An augmentation can't take away the rule of a base type's field.
  const inherited = inheritedBy(owner, property.name)
  const declarations = [...property.declarations, ...inherited]
  const rules = declarations.flatMap((one) => ts.getJSDocTags(one)).map(({ comment }) => comment)
  if (rules.length > 0) return rules.every((rule) => rule.includes(`${role}:r`))
  // A field that is added to a type from elsewhere needs a rule of its own.
  const first = (nodes) => Math.min(...nodes.map(distance))
  return inherited.length > 0 || first(declarations) <= first(owner.symbol.declarations)
}

function inheritedBy(type, name) {
  return (type.getBaseTypes() ?? []).flatMap((base) => [
    ...(base.getProperty(name)?.declarations ?? []),
    ...inheritedBy(base, name),
  ])
}

/** 2 in an augmentation, 1 in an ambient module that is no package's own, and otherwise 0. */
function distance(node) {
  const block = ts.findAncestor(
    node,
    (outer) => ts.isModuleDeclaration(outer) && ts.isSourceFile(outer.parent),
  )
  if (!block || !(ts.isStringLiteral(block.name) || block.name.text === 'global')) return 0
  if (ts.isExternalModule(block.parent)) return 2
  return /\/(?:node_modules|workspaces)\//.test(block.parent.fileName) ? 0 : 1
}
