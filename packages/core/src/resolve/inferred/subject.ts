import { type Field, invalid, type Ref, type Type } from '../../model/model.ts'
import { LazyRef } from '../../model/refs.ts'
import type { Resolver } from '../written/resolver.ts'
import type { CompilerType, InferringHost, Syntax, Unavailable } from '../compiler/compiler.ts'
import type { Cell } from '../flow/cell.ts'
import { lostOnEmit } from './emitted.ts'
import { Inference } from './inference.ts'
import { isProtected } from './matches.ts'
import { obstacleIn } from './obstacles.ts'
import type { Provenance } from './provenance.ts'

type Place = Field['place']

const NO_COMPILER: Unavailable = {
  reason: 'there is no TypeScript compiler here',
  mend: 'Write the type out. In a project, its own TypeScript is asked about such a type.',
}

/** Chooses between the two ways to a type's model. The compiler is asked only where the fast way ends. */
export class Subjects {
  readonly #resolver: Resolver
  readonly #answers = new WeakSet<Type>()
  #inference?: Inference | Unavailable
  #lenient?: Inference

  private constructor(resolver: Resolver) {
    this.#resolver = resolver
  }

  static of(resolver: Resolver): Subjects {
    return (resolver.subjects ??= new Subjects(resolver))
  }

  /**
   * The type at a place in the entry file: a written type, a declaration's name, or a name inside
   * the class that is meant. With `deep`, the types of its fields must be known too.
   */
  either(written: Ref, place: Place, deep: boolean, name?: string): Ref {
    return new LazyRef(() => {
      const type = this.#choose(written.get(), place, deep, name)
      return type === written.get() ? written : this.#resolver.refs.of(type, place)
    })
  }

  #choose(written: Type, place: Place, deep: boolean, name?: string): Type {
    const obstacle = obstacleIn(written, deep)
    // With files still to be parsed, this run is void and will be repeated.
    if (!obstacle || this.#resolver.workspace.unparsed.size > 0) return written
    const inferred = this.ask(place, name)
    if ('kind' in inferred) return inferred
    if (obstacle.code === 'unsupported-type' && !obstacle.mend) {
      obstacle.reason += `, and ${inferred.reason}`
      obstacle.mend = inferred.mend
    }
    return written
  }

  /** The compiler's answer, whether or not the fast way has one. */
  ask(place: Place, name?: string): Type | Unavailable {
    const inference = this.inference(place)
    if ('reason' in inference) return inference
    let result = answerOf(place, name, inference)
    const { withoutNullChecks } = inference.tree.compiler
    // `const { user } = await find()` is an error only where nulls are checked, which this project doesn't ask for.
    if (withoutNullChecks && obstacleIn(result, true)?.code === 'unresolved-type') {
      this.#lenient ??= new Inference(withoutNullChecks(), this.#resolver, place)
      result = answerOf(place, name, this.#lenient)
    }
    this.#answers.add(result)
    return result
  }

  isInferred(type: Type): boolean {
    return this.#answers.has(type)
  }

  inference(place: Place): Inference | Unavailable {
    if (this.#inference) return this.#inference
    const { workspace, tags } = this.#resolver
    const { tsconfig, dependencies } = workspace
    const configFiles = tsconfig
      ? [tsconfig, ...[...dependencies].filter((path) => path.endsWith('.json'))]
      : []
    const compiler =
      (workspace.host as InferringHost).compilers?.programFor(
        workspace.entry,
        configFiles,
        place,
      ) ?? NO_COMPILER
    if ('reason' in compiler) return (this.#inference = compiler)
    const inference = (this.#inference = new Inference(compiler, this.#resolver, place))
    const { tree, files, overlays } = inference
    // A tag that belongs to nothing leaves no trace in a type, so every imported file is looked at.
    for (const path of files.imported()) {
      if (!files.mayHaveRules(path) || files.kindOf(path) !== 'own') continue
      const file = files.open(path)
      tags.namesIn(file)
      for (const mark of file.outline.marks) {
        if (mark.role === 'member' || mark.role === 'parameter') continue
        const at = mark.start - files.shiftIn(file)
        const name = tree.nodeAt(compiler.file(path)!, at, at + 1)
        if (mark.role === 'property') tags.strays.push(...lostOnEmit(mark, name, file, inference))
        else if (tree.is(name.parent, 'VariableDeclaration', 'TypeAliasDeclaration'))
          overlays.check(name.parent)
      }
    }
    return inference
  }
}

function answerOf(place: Place, name: string | undefined, inference: Inference): Type {
  const { tree, files, flow, objects } = inference
  inference.subject = place
  const shift = files.shiftIn(place.file)
  const found = tree.nodeAt(
    tree.compiler.file(place.file.path)!,
    place.start - shift,
    place.end - shift,
  )
  const { node, type } = typeOfSubject(found, inference)
  const isGeneric =
    !tree.isDeclaration(node) &&
    !node.typeParameters &&
    !tree.is(node, 'TypeQuery', 'IndexedAccessType')
  if (isGeneric && tree.mentionsTypeParameter(node))
    return invalid('unbound-parameter', place, 'it depends on a type parameter')
  const cell = flow.lazy(() => valuesOf(node, inference))
  const from = inference.provenance(() => cell)
  // The subject of a call stays a class, even if as a field's type it would be a single value.
  const isOwnClass = objects.isClass(type) && objects.isOwn(type)
  const result = (
    isOwnClass ? inference.part(type, from, place) : inference.ref(type, from, place)
  ).get()
  // A subject without any object is an error of its own.
  const unheld = inference.isScalar(type) ? undefined : unheldTaint(type, cell, from, inference)
  if (unheld)
    return {
      ...invalid('untraced-field', place, unheld),
      mend: 'Put that value into a property, which can have a rule.',
    }
  if (name && result.kind === 'struct' && result.declarations.length === 0) result.name = name
  return result
}

function valuesOf(node: Syntax, { tree, flow }: Inference): Cell {
  const frame = flow.variables.frameOf(node)
  if (tree.is(node, 'EnumDeclaration')) return flow.clean
  if (tree.isDeclaration(node) || tree.is(node, 'TypeAliasDeclaration'))
    return flow.types.instantiate(node, [], frame)
  const isValue = tree.is(node, 'Identifier', 'PropertyAccessExpression')
  return isValue
    ? flow.declarations.instancesOf(flow.expressions.of(node, frame))
    : flow.types.of(node, frame)
}

/** In `[User, string]` or the keys of a map, a protected scalar has no field around it that could take its rule. */
function unheldTaint(
  type: CompilerType,
  cell: Cell,
  from: Provenance,
  { tracing }: Inference,
): string | undefined {
  const { lenders, untraced } = tracing.outsideFields(from, cell, type)
  const lender = lenders.find((match) => match.source!.relation !== 'mention' && isProtected(match))
  return (
    untraced ??
    (lender && `it holds "${lender.field.name}" of ${lender.struct.name} outside any field`)
  )
}

function typeOfSubject(found: Syntax, { tree }: Inference): { node: Syntax; type: CompilerType } {
  const { compiler } = tree
  const { parent } = found
  if (
    parent?.name === found &&
    (tree.isDeclaration(parent) || tree.is(parent, 'TypeAliasDeclaration', 'EnumDeclaration'))
  )
    return { node: parent, type: compiler.typeAt(found) }
  const callee = tree.is(parent, 'CallExpression') && parent.expression === found
  const node = callee ? tree.closest(found, 'ClassDeclaration', 'ClassExpression')! : found
  const type = compiler.typeAt(node)
  // A class that is passed as a value stands for its instances.
  const isValue = tree.is(node, 'Identifier', 'PropertyAccessExpression', 'ClassExpression')
  return { node, type: (isValue && compiler.resultsOf(type, 'new')[0]) || type }
}
