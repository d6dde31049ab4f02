import { memoized } from '../../memoized.ts'
import type { CompilerType, Syntax } from '../compiler/compiler.ts'
import type { Cell } from './cell.ts'
import { ClassValue, Declared } from './declared.ts'
import type { Flow } from './flow.ts'
import { Frame } from './frame.ts'
import type { Call, Key, Value } from './value.ts'

/** The declarations that the compiler has kept for a property. */
export interface Kept {
  /** Those in the project's own or generated code. */
  members: Syntax[]
  /** What those members hold. */
  own?: Cell
  isPackaged: boolean
}

/** Gives the values of the project's classes, interfaces and object types. */
export class Declarations {
  readonly #flow: Flow
  readonly #made = new Map<string, Declared>()
  readonly #classes = new Map<string, ClassValue>()

  constructor(flow: Flow) {
    this.#flow = flow
  }

  /** An instance of a class, an interface or an object type that is declared in `outer`. */
  instance(node: Syntax, outer: Frame, typeArguments: Cell[] = []): Declared {
    const flow = this.#flow
    const nodes = this.#mergedWith(node)
    const key = `${flow.tree.idOf(nodes[0]!)} ${outer.id} ${typeArguments.map(({ id }) => id).join()}`
    if (!this.#made.has(key)) {
      const frame = node.typeParameters ? new Frame(flow.solver.nextId(), node, outer) : outer
      for (const { typeParameters = [] } of nodes)
        for (const [at, parameter] of [...typeParameters].entries())
          if (typeArguments[at]) frame.given.set(parameter, typeArguments[at])
      this.#made.set(key, new Declared(flow, nodes, frame))
    }
    return this.#made.get(key)!
  }

  readonly #mergedWith = memoized((node: Syntax): Syntax[] => {
    const { tree } = this.#flow
    const symbol = tree.isDeclaration(node) && node.name && tree.symbolAt(node.name)
    const all = symbol ? tree.compiler.declarationsOf(symbol).map((one) => one.node()) : []
    return all.includes(node) ? all.filter((one) => tree.isDeclaration(one)) : [node]
  })

  /** What a holder is wherever it is met, with no type arguments or calls known. */
  anyOf(holder: Syntax): Cell {
    const { tree, variables, expressions } = this.#flow
    const frame = variables.frameOf(holder)
    return tree.is(holder, 'ObjectLiteralExpression')
      ? expressions.of(holder, frame)
      : this.instance(holder, frame).alone
  }

  readonly keptBy = memoized((key: Key): Kept => {
    const flow = this.#flow
    const { tree, files } = flow
    const declared = (key.properties?.() ?? []).flatMap((symbol) => tree.keptDeclarations(symbol))
    const members = declared
      .filter(({ path }) => files.kindOf(path) !== 'library')
      .map(({ node }) => node())
      .filter((node) => {
        const holder = tree.holderOf(node)
        return holder && (files.kindAt(node) === 'own' || tree.isLiteral(holder))
      })
    // The key may differ from the property's name, as a schema's 'pin?' does.
    const cells = members.map((member) =>
      flow.find(this.anyOf(tree.holderOf(member)!), tree.nameOf(member) ?? key.name),
    )
    return {
      members,
      own: cells.length > 0 ? flow.join(...cells) : undefined,
      isPackaged: declared.length > members.length,
    }
  })

  /** A class as a value. */
  classAt(node: Syntax, frame: Frame): Cell {
    const key = `${this.#flow.tree.idOf(node)} ${frame.id}`
    if (!this.#classes.has(key)) this.#classes.set(key, new ClassValue(this.#flow, node, frame))
    return this.#classes.get(key)!.alone
  }

  instanceOf(value: Value): Cell | undefined {
    return value instanceof ClassValue ? this.instance(value.node, value.frame).alone : undefined
  }

  /** The instances of the classes in a cell. Those of a package's class may be anything that it was made from. */
  instancesOf(classes: Cell, typeArguments: Cell[] = []): Cell {
    const flow = this.#flow
    return flow.map(classes, (value) => {
      if (value instanceof ClassValue)
        return flow.types.instantiate(value.node, typeArguments, value.frame)
      return value.isStructure ? flow.packages.described([value.alone, ...typeArguments]) : value
    })
  }

  construct(value: Value, call: Call): Cell | undefined {
    return value instanceof ClassValue ? value.construct(call) : undefined
  }

  /** What stands after a class's `extends`. */
  extendedBy(node: Syntax | undefined): Syntax | undefined {
    const { tree, files } = this.#flow
    const [clause] = tree.is(node, 'ClassDeclaration', 'ClassExpression')
      ? (node!.heritageClauses ?? [])
      : []
    const place = clause && files.placeOf(clause)
    return place?.file.text.startsWith('extends', place.start) ? [...clause!.types!][0] : undefined
  }

  /** The instances of one base of a class or an interface. */
  baseAt(base: Syntax, frame: Frame): Cell {
    const { types, expressions } = this.#flow
    if (this.extendedBy(base.parent.parent) !== base) return types.of(base, frame)
    const typeArguments = [...(base.typeArguments ?? [])].map((one) => types.of(one, frame))
    return this.instancesOf(expressions.of(base.expression!, frame), typeArguments)
  }

  /** The classes that the class around a node extends. */
  #basesAround(node: Syntax, frame: Frame): Cell {
    const flow = this.#flow
    const base = this.extendedBy(flow.tree.closest(node, 'ClassDeclaration', 'ClassExpression'))
    return base
      ? flow.expressions.of(base.expression!, flow.variables.frameOf(base, frame))
      : flow.nothing
  }

  /** The value of `super` in `super.method()`. */
  baseAround(node: Syntax, frame: Frame): Cell {
    const bases = this.#basesAround(node, frame)
    return this.#flow.join(bases, this.instancesOf(bases))
  }

  /** Carries out `super(…)`. */
  callBase(node: Syntax, call: Call): Cell {
    const flow = this.#flow
    const self = flow.variables.self(node, call.frame)
    this.#basesAround(node, call.frame).each(
      (base) => base instanceof ClassValue && base.initialize(self, call),
    )
    return flow.clean
  }

  /** What `this` is in a member or a function, whoever calls it. */
  selfOf(member: Syntax, run: Frame): Cell {
    const flow = this.#flow
    const { tree } = flow
    const [first] = member.parameters ?? []
    if (first?.name?.text === 'this' && first.type) return flow.types.of(first.type, run)
    const holder = tree.is(member.parent, 'PropertyAssignment')
      ? member.parent.parent
      : member.parent
    if (!tree.isHolder(holder)) return run.caller ? flow.nothing : flow.packages.unseen(member)
    if (tree.isLiteral(holder)) return flow.expressions.of(holder, run.parent!)
    const outer = flow.variables.frameOf(holder, run)
    if (tree.modifiersOf(member).includes('Static')) return this.classAt(holder, outer)
    const typeArguments = [...(holder.typeParameters ?? [])].flatMap((one) => run.bound(one) ?? [])
    return this.instance(holder, outer, typeArguments).alone
  }

  /** False for a member of a written union whose discriminant rules it out for a type. */
  mayBe(value: Value, type: () => CompilerType): boolean {
    const { tree } = this.#flow
    const discriminants = value instanceof Declared ? value.discriminants() : []
    return discriminants.every(({ name, texts }) => {
      const options = tree.optionsOf(type()).filter((one) => !this.#flow.packages.isScalar(one))
      return (
        options.length === 0 ||
        options.some((option) => {
          const wanted = tree.propertyType(option, name)
          const others = wanted && this.#flow.types.literalsOf(wanted)
          return !others || others.some((text) => texts.includes(text))
        })
      )
    })
  }
}
