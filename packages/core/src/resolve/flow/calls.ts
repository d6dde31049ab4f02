import type { Declared, Syntax } from '../compiler/compiler.ts'
import { isInstalled } from '../modules/workspace.ts'
import type { PackageCall } from './adapter.ts'
import { packageResult } from './by-value/package-results.ts'
import type { Cell } from './cell.ts'
import { TRANSPARENT } from './expressions.ts'
import type { Flow } from './flow.ts'
import type { Frame } from './frame.ts'
import { standardResult, untypedResult } from './standard-library.ts'
import { Broken, type Call, type Value } from './value.ts'

/** The result of a call, a `new` or a tagged template. Working it out also carries out its effects. */
export function resultOfCall(node: Syntax, frame: Frame, flow: Flow): Cell {
  const { tree, files, expressions, packages } = flow
  let target = (node.tag ?? node.expression)!
  while (TRANSPARENT.test(tree.compiler.kindOf(target))) target = target.expression!
  if (tree.is(target, 'ImportKeyword')) {
    const [specifier] = node.arguments!
    const module = tree.symbolAt(specifier!)
    return module ? flow.variables.ofSymbol(module, frame) : packages.unseen(node)
  }
  const call = callAt(node, target, frame, flow)
  if (tree.is(target, 'SuperKeyword')) return flow.declarations.callBase(target, call)

  const name = tree.is(target, 'Identifier') ? target : target.name
  const symbol = name && tree.symbolAt(name)
  const special = flow.byValue?.surroundings.call(call)
  if (special) return special
  const declared = symbol ? tree.compiler.declarationsOf(symbol) : []
  // A package with tags has types to read, and no code to follow values through.
  const isForeign = ({ path }: Declared): boolean =>
    files.kindOf(path) !== 'own' || (!!flow.byValue && isInstalled(path))
  const foreign = declared.find(isForeign)
  const callee = expressions.of(target, frame)
  const asCall = (path: string, owner = ''): PackageCall => ({
    ...call,
    callee,
    path,
    owner,
    name: symbol?.name === 'default' ? name!.text! : (symbol?.name ?? name?.text ?? ''),
  })
  const asPackages = (path: string, owner = ''): Cell =>
    resultFromPackage(asCall(path, owner), flow)
  if (foreign && declared.every(isForeign)) {
    const holder = tree.compiler.isStandard(foreign.path) ? foreign.node().parent : undefined
    const result = asPackages(foreign.path, (holder?.name ?? holder?.parent?.name)?.text)
    // A package's interface can be filled by the project's own function: `options.onDone(row)`.
    return holder || !call.receiver
      ? result
      : flow.join(result, ownMethods(call, name!.text!, flow))
  }

  // The callee is the project's own, or a variable that holds a package's function, or has no type.
  return flow.cell((into) => {
    const paths = new Set<string>()
    const unknown = (path: string): void => {
      if (!paths.has(path)) into.include(asPackages(path))
      paths.add(path)
    }
    // The method of an untyped list: `(rows as any).map(…)`.
    const untyped = flow.byValue && declared.length === 0 && untypedResult(asCall(''), flow)
    if (untyped) return into.include(untyped)
    callee.each((value) => {
      const result = tree.is(node, 'NewExpression')
        ? flow.declarations.construct(value, call)
        : value.call(call)
      if (result) into.include(result)
      else if (value.isStructure) unknown(value.packagePath)
      else if (value instanceof Broken) into.add(value)
    })
    flow.solver.whenSettled(() => {
      if (foreign || !callee.values.some((value) => value.isStructure)) unknown(foreign?.path ?? '')
    })
  })
}

/** A call with the cells of its receiver and its arguments. `target` is what is called. */
export function callAt(node: Syntax, target: Syntax, frame: Frame, flow: Flow): Call {
  const { tree, expressions } = flow
  const given = node.template
    ? [
        node.template.head ?? node.template,
        ...[...(node.template.templateSpans ?? [])].map((span) => span.expression!),
      ]
    : [...(node.arguments ?? [])]
  const spread = given.findIndex((one) => tree.is(one, 'SpreadElement'))
  const isMethod =
    tree.is(target, 'PropertyAccessExpression', 'ElementAccessExpression') &&
    !flow.variables.exportedAs(target, frame)
  const owner = target.expression!
  return {
    node,
    frame,
    receiver: !isMethod
      ? undefined
      : tree.is(owner, 'SuperKeyword')
        ? flow.variables.self(owner, frame)
        : expressions.narrowed(owner, frame),
    arguments: given.map((one, at) =>
      node.template && at === 0 ? flow.clean : expressions.of(one, frame),
    ),
    spreadFrom: spread < 0 ? undefined : spread,
    typeArguments:
      node.typeArguments && [...node.typeArguments].map((one) => flow.types.of(one, frame)),
  }
}

function ownMethods(call: Call, name: string, flow: Flow): Cell {
  const isOwn = (value: Value): boolean => flow.packages.isOwnLiteral(value)
  return flow.functions.callEach(
    flow.find(flow.filter(call.receiver!, isOwn), flow.namedInCode(name)),
    call,
  )
}

function resultFromPackage(call: PackageCall, flow: Flow): Cell {
  for (const adapter of flow.adapters) {
    const result = flow.byValue && adapter.value ? adapter.value(call) : adapter.call?.(call)
    if (result) return result
  }
  return (
    standardResult(call, flow) ??
    (flow.byValue ? packageResult(call, flow) : flow.packages.call(call))
  )
}
