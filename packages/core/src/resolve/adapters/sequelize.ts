import type { CompilerType, Syntax } from '../compiler/compiler.ts'
import type { Adapter, PackageCall } from '../flow/adapter.ts'
import type { Cell } from '../flow/cell.ts'
import {
  eachObject,
  listOf,
  MutableObject,
  Narrowed,
  recordOf,
  tupleOf,
} from '../flow/containers.ts'
import type { Flow } from '../flow/flow.ts'
import { type Column, Entity, type Loading } from './entity.ts'

const SEQUELIZE = /\/node_modules\/(?:sequelize(?:-typescript)?|@sequelize\/core)\//

function isModel(type: CompilerType, { tree }: Flow): boolean {
  return !!tree.propertyType(type, 'dataValues')
}

function textsIn(list: Syntax | undefined, { tree }: Flow): string[] | undefined {
  const elements = list && tree.definitionOf(list).elements
  return elements && [...elements].flatMap((one) => one.text ?? [])
}

/** A member that holds models is an association. A column is loaded unless the default scope excludes it. */
function columnOf(member: Syntax, flow: Flow): Column {
  const { tree, files } = flow
  const path = tree.compiler.pathOf(member)
  if (
    !tree.is(member.parent, 'ClassDeclaration') ||
    !isModel(tree.compiler.typeAt(member.parent), flow)
  )
    return { isRelation: false, isLoaded: true }
  const isRelation = tree.leavesOf(tree.compiler.typeAt(member)).some((one) => isModel(one, flow))
  const excluded = /[dD]efaultScope[^\]]*?exclude: \[([^\]]*)/.exec(files.textOf(path))?.[1] ?? ''
  return {
    isRelation,
    isLoaded: !isRelation && !excluded.split(/\W+/).includes(tree.nameOf(member)!),
  }
}

/** What `{ attributes, include }` loads of a model. */
function byOptions(
  options: Syntax | undefined,
  model: CompilerType,
  isScoped: boolean,
  flow: Flow,
): Loading {
  const { tree } = flow
  const { shapes } = flow.byValue!
  const attributes = tree.optionIn(options, 'attributes')
  const written = tree.optionIn(options, 'include')
  const included = written ? [...(tree.definitionOf(written).elements ?? [written])] : []
  return (then) =>
    then({
      only: textsIn(attributes, flow),
      without:
        textsIn(tree.optionIn(attributes, 'exclude'), flow) ??
        (isScoped || attributes ? undefined : []),
      also: [],
      isEager: false,
      relation(name) {
        const [target] = shapes
          .typesAt(shapes.of(model), name)
          .flatMap((one) => shapes.of(one).objects)
        const isIt = (one: Syntax): boolean => {
          const named = tree.optionIn(one, 'as') ?? tree.optionIn(one, 'association') ?? one
          if (tree.is(named, 'StringLiteral')) return named.text === name
          return tree.compiler
            .resultsOf(tree.compiler.typeAt(tree.optionIn(one, 'model') ?? one), 'new')
            .includes(target!)
        }
        const found = included.find(isIt)
        return found && byOptions(found, target!, true, flow)
      },
    })
}

/** The model that a static method or an instance's is called on. */
function modelOf(
  { node }: PackageCall,
  flow: Flow,
): { type: CompilerType; isStatic: boolean } | undefined {
  const { compiler } = flow.tree
  const owner = node.expression?.expression
  const [made] = owner ? compiler.resultsOf(compiler.typeAt(owner), 'new') : []
  const type = made ?? (owner && flow.byValue!.shapes.of(compiler.typeAt(owner)).objects[0])
  return type && isModel(type, flow) ? { type, isStatic: !!made } : undefined
}

/** Models are classes, so a macro has their rules from their types. Only the search for exits needs to know what a query loads. */
export function sequelizeAdapter(flow: Flow): Adapter {
  const valueOf = (call: PackageCall, type: CompilerType): Cell | undefined => {
    const {
      name,
      node,
      receiver = flow.nothing,
      arguments: [first = flow.nothing, second],
    } = call
    // `unscoped()` or `scope(…)` takes the place of the default scope.
    const isScoped = !flow.tree.is(node.expression!.expression, 'CallExpression')
    const loaded = (options: Syntax | undefined, scoped = isScoped): Cell =>
      new Entity(flow, type, byOptions(options, type, scoped, flow), columnOf).alone
    const rows = (): Cell => loaded([...node.arguments!][name === 'findByPk' ? 1 : 0])
    if (name === 'findAndCountAll') return recordOf(flow, flow.constant('rows').alone, rows())
    if (/^(?:findOr|findCreate|upsert)/.test(name))
      return tupleOf(flow, loaded(undefined, false), flow.clean)
    if (name === 'findAll') return listOf(flow, rows())
    if (name.startsWith('find')) return rows()
    if (/^(?:create|bulkCreate|build)$/.test(name)) return loaded(undefined, false)
    if (
      name === 'toJSON' ||
      (name === 'get' && !flow.packages.isScalar(flow.tree.compiler.typeAt(node)))
    )
      return flow.join(
        Narrowed.all(flow, receiver, (key) => key !== 'toJSON'),
        new MutableObject(flow).alone,
      )
    if (name === 'set')
      eachObject(receiver, (one) => one.assign(second ? recordOf(flow, first, second) : first))
    return /^(?:set|save|reload|update)$/.test(name) ? receiver : undefined
  }
  return {
    value(call) {
      const model = SEQUELIZE.test(call.path) ? modelOf(call, flow) : undefined
      return model && !(model.isStatic && call.name === 'update')
        ? valueOf(call, model.type)
        : undefined
    },
    isLeftOut: (member) => !columnOf(member, flow).isLoaded,
    store: 'dataValues',
    writers: /^(?:create|bulkCreate|build|update|upsert|save|findOrCreate)$/,
    writes(call) {
      const model = SEQUELIZE.test(call.path) ? modelOf(call, flow) : undefined
      const [first] = call.arguments
      const isFound = call.name === 'findOrCreate'
      const data =
        call.name === 'save'
          ? call.receiver
          : isFound && first
            ? flow.find(first, 'defaults')
            : first
      if (!model || !data) return undefined
      const fields = textsIn(flow.tree.optionIn([...call.node.arguments!].at(-1), 'fields'), flow)
      return [
        {
          model: flow.byValue!.types.ofType(model.type),
          data: fields ? Narrowed.all(flow, data, (key) => fields.includes(key)) : data,
          action: /update|upsert|save/.test(call.name) ? 'update' : 'create',
        },
      ]
    },
  }
}
