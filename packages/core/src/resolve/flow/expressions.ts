import type { CompilerType, Named, Syntax } from '../compiler/compiler.ts'
import { resultOfCall } from './calls.ts'
import type { Cell } from './cell.ts'
import { List, listOf } from './containers.ts'
import type { Flow } from './flow.ts'
import type { Frame } from './frame.ts'
import { adderOf } from './function-values.ts'
import { LiteralObject } from './literals.ts'
import { type Key, REST, textOf } from './value.ts'
import { BehindType } from './views.ts'

/** These give their operand's value. A promise counts as what it gives. */
export const TRANSPARENT =
  /^(?:Parenthesized|Await|NonNull|Satisfies)Expression$|^ExpressionWithTypeArguments$/
const CLEAN =
  /^(?:(?:Null|True|False)Keyword|(?:BigInt|RegularExpression)Literal|(?:Void|Delete|Omitted|TypeOf)Expression|MetaProperty)$/
/** Operators whose result is one of their operands. */
export const CHOOSES = /^(?:AmpersandAmpersand|BarBar|QuestionQuestion)(?:Equals)?Token$/

/** Works out what each expression can give. */
export class Expressions {
  readonly #flow: Flow
  readonly #narrowed = new Map<Frame, Map<Syntax, Cell>>()

  constructor(flow: Flow) {
    this.#flow = flow
  }

  of(node: Syntax, frame: Frame): Cell {
    let cell = frame.cells.get(node)
    if (!cell) {
      // A variable is one cell wherever it is named, so that two calls can be seen to get the same.
      cell = this.#flow.tree.is(node, 'Identifier')
        ? this.#flow.variables.named(node, frame)
        : this.#flow.lazy(() => this.#evaluate(node, frame))
      frame.cells.set(node, cell)
    }
    return cell
  }

  #evaluate(node: Syntax, frame: Frame): Cell {
    const flow = this.#flow
    const { tree, packages } = flow
    const kind = tree.compiler.kindOf(node)
    const of = (part: Syntax | undefined): Cell => this.of(part!, frame)
    if (TRANSPARENT.test(kind)) return of(node.expression)
    if (flow.byValue && /^(?:NullKeyword|VoidExpression)$/.test(kind))
      return flow.byValue.absent.alone
    if (flow.byValue && /^(?:True|False)Keyword$/.test(kind))
      return flow.constant(String(kind === 'TrueKeyword')).alone
    if (CLEAN.test(kind)) return flow.clean
    switch (kind) {
      case 'StringLiteral':
      case 'NoSubstitutionTemplateLiteral':
      case 'NumericLiteral':
        return flow.constant(node.text).alone
      case 'TemplateExpression':
        return packages.scalarFrom(
          flow.join(...[...node.templateSpans!].map((span) => of(span.expression))),
          node,
        )
      case 'PrefixUnaryExpression':
      case 'PostfixUnaryExpression':
        return flow.byValue && tree.compiler.operatorOf(node) !== 'ExclamationToken'
          ? packages.scalarFrom(of(node.operand), node)
          : this.#test(of(node.operand))
      case 'BinaryExpression':
        return this.#operation(node, frame)
      case 'ConditionalExpression':
        return flow.join(of(node.whenTrue), of(node.whenFalse))
      case 'AsExpression':
      case 'TypeAssertionExpression':
        return node.type!.typeName?.text === 'const'
          ? of(node.expression)
          : this.throughType(of(node.expression), node.type!, frame)
      case 'ObjectLiteralExpression':
        return new LiteralObject(flow, node, frame).alone
      case 'ArrayLiteralExpression':
        return this.#list(node, frame)
      case 'SpreadElement':
        return flow.items(of(node.expression))
      case 'PropertyAccessExpression':
      case 'QualifiedName':
      case 'ElementAccessExpression':
        return this.#access(node, frame)
      case 'ArrowFunction':
      case 'FunctionExpression':
        return flow.functions.closure(node, frame).alone
      case 'ClassExpression':
        return flow.declarations.classAt(node, frame)
      case 'ThisKeyword':
        return flow.variables.self(node, frame)
      case 'SuperKeyword':
        return flow.declarations.baseAround(node, frame)
      case 'CallExpression':
      case 'NewExpression':
      case 'TaggedTemplateExpression':
        return resultOfCall(node, frame, flow)
      default:
        return this.notFollowed(node, frame)
    }
  }

  /** A form that isn't understood can give anything that the variables in it hold. */
  notFollowed(node: Syntax, frame: Frame): Cell {
    const flow = this.#flow
    const { tree } = flow
    if (flow.byValue) return flow.byValue.unknown.alone
    const given = flow.cell()
    for (const name of tree.within(node).filter((one) => tree.is(one, 'Identifier', 'ThisKeyword')))
      if (name.parent.name !== name || tree.is(name.parent, 'ShorthandPropertyAssignment'))
        flow.variables.eachFrameAt(name, frame, (inner) => given.include(this.of(name, inner)))
    return flow.lost(
      given,
      (type) => `it comes from code that can read ${type} and isn't followed`,
      node,
    )
  }

  /** `!x` and `x === y` tell of a field's value, and of none inside an object. */
  #test(operands: Cell): Cell {
    const flow = this.#flow
    return (
      flow.byValue?.test(operands) ??
      flow.join(flow.clean, flow.packages.scalarFrom(flow.notesOf(operands)))
    )
  }

  #operation(node: Syntax, frame: Frame): Cell {
    const flow = this.#flow
    const operator = flow.tree.compiler.operatorOf(node)
    const right = this.of(node.right!, frame)
    if (operator === 'EqualsToken' || operator === 'CommaToken') return right
    const left = this.of(node.left!, frame)
    // In `user.bank && { … }`, the left side is a condition.
    if (operator === 'AmpersandAmpersandToken')
      return flow.join(right, flow.sources.as('mention', left))
    const both = flow.join(left, right)
    if (CHOOSES.test(operator)) return both
    const compares =
      /^(?:(?:Equals|Exclamation)Equals|(?:Less|Greater)Than(?:Equals)?Token|In(?:stanceOf)?Keyword)/.test(
        operator,
      )
    return compares ? this.#test(both) : flow.packages.scalarFrom(both, node)
  }

  #list(node: Syntax, frame: Frame): Cell {
    const flow = this.#flow
    const { tree } = flow
    const elements = [...node.elements!]
    const cells = elements.map((element) => this.of(element, frame))
    const items = flow.join(...cells)
    const mayBeTuple = elements.length > 1 && !elements.some((one) => tree.is(one, 'SpreadElement'))
    return mayBeTuple && tree.compiler.factsOf(tree.compiler.typeAt(node)).kind === 'tuple'
      ? new List(flow, items, cells).alone
      : listOf(flow, items)
  }

  #access(node: Syntax, frame: Frame): Cell {
    const flow = this.#flow
    const { tree } = flow
    const owner = (node.expression ?? node.left)!
    const name = tree.accessedBy(node)
    const exported = flow.variables.exportedAs(node, frame)
    if (exported) return exported
    const cell = this.narrowed(owner, frame)
    const row = (): string => this.rowOf(owner, frame)
    const isCalled = tree.is(node.parent, 'CallExpression') && node.parent.expression === node
    if (!isCalled && /^(?:push|unshift|add)$/.test(name ?? '') && this.#isStandard(node.name))
      return adderOf(cell, flow)
    if (name === undefined && this.#isList(owner))
      return flow.join(
        flow.sources.read(flow.items(cell), node),
        flow.sources.as('mention', this.of(node.argumentExpression!, frame)),
      )
    if (name !== undefined) return this.property(cell, this.keyAt(name, owner), node, row)
    return this.computed(cell, this.of(node.argumentExpression!, frame), node)
  }

  #isStandard(name: Syntax | undefined): boolean {
    const { tree } = this.#flow
    const symbol = name && tree.symbolAt(name)
    return (
      !!symbol &&
      tree.compiler.declarationsOf(symbol).some(({ path }) => tree.compiler.isStandard(path))
    )
  }

  #isList(node: Syntax): boolean {
    const { tree } = this.#flow
    return tree
      .optionsOf(tree.compiler.typeAt(node))
      .every((one) => /^(?:array|tuple|null|undefined)$/.test(tree.compiler.factsOf(one).kind))
  }

  /** The items of a list, or the values of an object. A query's result stands for its rows too, so only its type tells which it is. */
  valuesIn(cell: Cell, node: Syntax | undefined): Cell {
    return node && this.#isList(node) ? this.#flow.items(cell) : this.#flow.readAny(cell)
  }

  /** The key of a name in the type that the compiler has for `owner`. */
  keyAt(name: string, owner: Syntax): Key {
    const { tree } = this.#flow
    let known: Named[] | undefined
    const properties = (): Named[] =>
      (known ??= tree
        .propertiesNamed(tree.compiler.typeAt(owner), name)
        .map(({ symbol }) => symbol))
    return {
      name,
      inCode: true,
      properties,
      isOfRecord: () => tree.isRecord(tree.compiler.typeAt(owner)),
    }
  }

  /** `owners.name` */
  property(owners: Cell, key: Key, node: Syntax, row: () => string): Cell {
    const flow = this.#flow
    const entering = flow.byValue?.property(owners, key, node)
    if (entering) return entering
    const isPosition = /^\d+$/.test(key.name)
    const found = isPosition
      ? flow.find(owners, flow.namedInCode(key.name))
      : flow.read(owners, key, node)
    return flow.sources.read(found, node, row)
  }

  /** `owners[keys]` */
  computed(owners: Cell, keys: Cell, node: Syntax): Cell {
    const flow = this.#flow
    if (flow.byValue) return flow.sources.read(flow.byValue.valuesIn(owners, keys), node)
    const found = flow.cell((into) => {
      const any = (): void => into.include(flow.readAny(owners))
      keys.each((key) => {
        const name = textOf(key)
        if (name === undefined || name === REST || /^\d+$/.test(name)) any()
        else into.include(flow.read(owners, flow.namedInCode(name), node))
      })
      flow.solver.whenSettled(() => {
        if (keys.values.length === 0) any()
      })
    })
    // `LABELS[user.grade]` tells the grade.
    return flow.join(flow.sources.read(found, node), flow.sources.as('mention', keys))
  }

  /** Two reads are from one row if they name it alike in one run of the code. */
  rowOf(owner: Syntax, frame: Frame): string {
    const { file, start, end } = this.#flow.files.placeOf(owner)
    return `${frame.id} ${file.text.slice(start, end)}`
  }

  /** An expression's values, without the members of a written union that the compiler has ruled out there. */
  narrowed(node: Syntax, frame: Frame): Cell {
    const flow = this.#flow
    const { tree } = flow
    const key = node.parent
    let cells = this.#narrowed.get(frame)
    if (!cells) this.#narrowed.set(frame, (cells = new Map()))
    if (!cells.has(key))
      cells.set(
        key,
        flow.filter(this.of(node, frame), (value) =>
          flow.declarations.mayBe(value, () => tree.compiler.typeAt(node)),
        ),
      )
    return cells.get(key)!
  }

  /**
   * A value that passes an annotation or a cast. A type that declares fields decides what they
   * are. `string` or `T` declares none, so there the value goes on as it is.
   */
  throughType(value: Cell, type: Syntax, frame: Frame): Cell {
    const flow = this.#flow
    const { tree } = flow
    if (flow.byValue) return flow.byValue.types.throughWritten(value, type, frame)
    return flow.lazy(() => {
      const hasFields = tree
        .leavesOf(tree.compiler.typeAt(type))
        .some(
          (leaf) =>
            !tree.primitiveOf(leaf) &&
            /^(?:object|intersection|any)$/.test(tree.compiler.factsOf(leaf).kind) &&
            !flow.packages.isOpaque(leaf) &&
            !this.#isRecordOfValues(leaf),
        )
      const decides = hasFields && !tree.mentionsTypeParameter(type) && !this.#isPackages(type)
      return flow.join(flow.types.of(type, frame), decides ? BehindType.all(flow, value) : value)
    })
  }

  /** `Record<string, string>` has no field that could carry a rule. */
  #isRecordOfValues(type: CompilerType): boolean {
    const { tree, packages } = this.#flow
    const isValue = (leaf: CompilerType): boolean =>
      packages.isScalar(leaf) || tree.compiler.factsOf(leaf).kind === 'any'
    const [index] = tree.isRecord(type) ? tree.compiler.indexesOf(type) : []
    return !!index && tree.leavesOf(index.value).every(isValue)
  }

  /** `const condition: SQL = …` says what kind of thing it is, and nothing of the fields in it. */
  #isPackages(type: Syntax): boolean {
    const { tree, files } = this.#flow
    return tree.leavesOf(tree.compiler.typeAt(type)).some((leaf) => {
      const symbol = tree.symbolOf(leaf)
      return (
        !!symbol && !symbol.name.startsWith('__') && files.kindOf(tree.homeOf(leaf)) === 'library'
      )
    })
  }
}
