import { Fatal, type Place, placeIn, problem } from '../../diagnostics/problem.ts'
import { LIMITS } from '../../limits.ts'
import type { TypeNode } from '../../read/outline.ts'
import type { SourceFile } from '../../sources.ts'
import type { Subjects } from '../inferred/subject.ts'
import { Constants } from './constants.ts'
import { declaredType } from './declared.ts'
import { intersect } from '../../model/intersect.ts'
import { type Binding, Lookup, type Site } from '../modules/lookup.ts'
import {
  excerptAt,
  FREE,
  invalid,
  NEVER,
  primitiveOf,
  type Ref,
  type Tuple,
  type Type,
  unionOf,
} from '../../model/model.ts'
import { mappedType } from './mapped.ts'
import { mentions } from './mentions.ts'
import { indexedAccess, keysOf } from './operators.ts'
import { namedType } from './references.ts'
import { Refs } from '../../model/refs.ts'
import { literalStruct } from './structs.ts'
import { TagSorter } from '../tags/sorter.ts'
import { typeOfName } from './value-types.ts'
import type { Workspace } from '../modules/workspace.ts'

/** Where a written type stands: its scope, its type arguments, and the declaration around it. */
export interface Frame extends Site {
  bound: ReadonlyMap<string, Ref>
  holder: string
  roles?: string[]
  /** Whether tsc would write it into a declaration file. */
  published: boolean
}

const KEYWORDS: Record<string, Type> = {
  string: { kind: 'primitive', name: 'string' },
  number: { kind: 'primitive', name: 'number' },
  boolean: { kind: 'primitive', name: 'boolean' },
  bigint: { kind: 'primitive', name: 'bigint' },
  null: { kind: 'null' },
  undefined: { kind: 'undefined' },
  void: { kind: 'undefined' },
  never: NEVER,
  any: FREE,
  unknown: FREE,
  object: FREE,
}

/** Turns written types into their model. */
export class Resolver {
  readonly workspace: Workspace
  readonly lookup: Lookup
  readonly constants: Constants
  readonly tags: TagSorter
  readonly refs = new Refs()
  /** The names of the types that the settings make opaque. */
  readonly opaque: ReadonlySet<string>
  /** Kept here, because in a `WeakMap` it would carry the whole model through every minor collection. */
  subjects?: Subjects
  #instantiations = 0

  constructor(workspace: Workspace, opaque: readonly string[] = []) {
    this.workspace = workspace
    this.lookup = new Lookup(workspace)
    this.constants = new Constants(this.lookup)
    this.tags = new TagSorter(workspace)
    this.opaque = new Set(opaque)
  }

  frameAt(site: Site, holder = ''): Frame {
    return {
      file: site.file,
      scope: site.scope,
      bound: new Map(),
      holder,
      roles: undefined,
      published: false,
    }
  }

  ref(node: TypeNode, frame: Frame): Ref {
    const place = placeIn(frame.file, node)
    const work = (): Type => this.#evaluate(node, frame, place)
    switch (node.kind) {
      case 'keyword':
        return this.refs.make(node.name, [], place, work)
      case 'literal':
        return this.refs.make(JSON.stringify(node.value), [], place, work)
      case 'array':
        return this.refs.make('array', [this.ref(node.element, frame)], place, work)
      case 'union':
      case 'intersection':
        return this.refs.make(
          node.kind,
          node.members.map((member) => this.ref(member, frame)),
          place,
          work,
        )
      case 'reference':
        return (
          (!node.source &&
            !node.ofValue &&
            node.path.length === 1 &&
            frame.bound.get(node.path[0]!)) ||
          namedType(node, frame, this)
        )
      default: {
        // Only the parameters that it mentions tell two instances of a written type apart.
        const used = [...frame.bound].filter(([name]) => mentions(node, name)).map(([, ref]) => ref)
        return this.refs.make(`node ${this.refs.idOf(node)}`, used, place, work)
      }
    }
  }

  /** A declared type with its type arguments. */
  instance(bindings: Binding[], typeArguments: Ref[], place: Place): Ref {
    const label = `declared ${this.refs.idOf(bindings[0]!.declaration)}`
    const ref = this.refs.make(label, typeArguments, place, () => {
      if (ref.depth > LIMITS.genericDepth) {
        throw new Fatal(
          problem(
            'limit-exceeded',
            place,
            `The growth of ${excerptAt(place)}`,
            LIMITS.genericDepth,
          ),
        )
      }
      if (typeArguments.length > 0 && ++this.#instantiations > LIMITS.instantiations) {
        throw new Fatal(
          problem(
            'limit-exceeded',
            place,
            'The number of generic instantiations',
            LIMITS.instantiations,
          ),
        )
      }
      return declaredType(bindings, typeArguments, place, this)
    })
    return ref
  }

  #evaluate(node: TypeNode, frame: Frame, place: Place & { file: SourceFile }): Type {
    const get = (inner: TypeNode): Type => this.ref(inner, frame).get()
    switch (node.kind) {
      case 'keyword':
        return (
          KEYWORDS[node.name] ?? {
            ...invalid('unsupported-type', place, `a ${node.name} is no data`),
            noData: true,
          }
        )
      case 'literal':
        return primitiveOf(node.value)
      case 'template':
        return { kind: 'primitive', name: 'string', pattern: true }
      case 'function':
        return { kind: 'function' }
      case 'array':
        return { kind: 'array', element: this.ref(node.element, frame) }
      case 'tuple':
        return this.#tuple(node, frame, place)
      case 'union':
        return unionOf(node.members.map(get))
      case 'intersection':
        return intersect(node.members.map(get), place, this.refs)
      case 'object':
        return literalStruct(node.members, frame, this)
      case 'indexed':
        return indexedAccess(get(node.object), get(node.index), place)
      case 'keyof':
        return keysOf(get(node.operand), place)
      case 'mapped':
        return mappedType(node, frame, place, this)
      case 'typeof':
        return typeOfName(node.path, frame, place, this)
      case 'reference':
        return get(node)
      case 'unsupported':
        return invalid('unsupported-type', place, `it is ${node.what}`)
    }
  }

  #tuple(node: TypeNode & { kind: 'tuple' }, frame: Frame, place: Place): Type {
    const tuple: Tuple = { kind: 'tuple', elements: [] }
    for (const { type, optional, rest } of node.elements) {
      if (tuple.rest) return invalid('unsupported-type', place, 'its rest element is not the last')
      const ref = this.ref(type, frame)
      const spread = rest ? ref.get() : undefined
      if (!spread) tuple.elements.push({ type: ref, optional })
      else if (spread.kind === 'array') tuple.rest = spread.element
      else if (spread.kind === 'tuple') {
        tuple.elements.push(...spread.elements)
        tuple.rest = spread.rest
      } else if (spread.kind === 'invalid') return spread
      else return invalid('unsupported-type', place, 'it spreads something that is no array')
    }
    return tuple
  }
}
