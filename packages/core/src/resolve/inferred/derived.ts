import { joinTags } from '../../model/derivations.ts'
import { applyTypeRules } from '../../model/inherit.ts'
import {
  emptyStruct,
  type Field,
  hasRules,
  invalid,
  plainField,
  type Struct,
} from '../../model/model.ts'
import { LazyRef } from '../../model/refs.ts'
import type { CompilerType, ObjectFacts, Property, Syntax } from '../compiler/compiler.ts'
import { LiteralObject } from '../flow/literals.ts'
import { isDeclaring } from '../flow/sources.ts'
import { REST, type Value } from '../flow/value.ts'
import { isNumericKey } from '../written/operators.ts'
import type { Inference } from './inference.ts'
import { writtenOrder } from './key-order.ts'
import { fieldsNamed, type Match, taking } from './matches.ts'
import { inOrder } from './order.ts'
import { type Copied, withOwners } from './owners.ts'
import { type Provenance, unwrapped } from './provenance.ts'
import type { Traced } from './tracing.ts'

type Place = Field['place']

/** The struct of a literal, a generic's instance, or a mapped type: the compiler's properties, with the rules that flow into them. */
export function derivedStruct(
  type: CompilerType,
  facts: ObjectFacts,
  from: Provenance,
  place: Place,
  inference: Inference,
): Struct {
  const { tree, files, holders, tracing, overlays } = inference
  const { compiler } = tree
  const node = (facts.symbol && !facts.mapped ? compiler.declarationsOf(facts.symbol) : [])
    .map((one) => one.node())
    .find((one) => tree.isHolder(one))
  const holder = node && holders.declaredBy(node)
  const isLiteral = tree.is(node, 'ObjectLiteralExpression')
  const properties = compiler.propertiesOf(type).toSorted((a, b) => (a.name < b.name ? -1 : 1))
  const traced = properties.map((property) => ({
    property,
    ...traceOf(type, property, from, isLiteral ? undefined : holder, inference),
  }))
  const layers = from.layers()
  const isOwn = (field: Field): boolean => files.kindOf(field.place.file.path) === 'own'

  const index = compiler.indexesOf(type).length > 0
  const around = layers.holders.flatMap((one) => tracing.structOf(one) ?? [])
  // A literal's own keys may be all that a record holds. Any other name is a field's, and never a record's.
  // A record of rows, as from `keyBy(users)`, has keys of its own.
  const holdsRows =
    (!!holder || tree.isRecord(type)) &&
    compiler
      .indexesOf(type)
      .every(({ value }) =>
        tree
          .leavesOf(value)
          .every((leaf) =>
            /^(?:object|intersection|null|undefined)$/.test(compiler.factsOf(leaf).kind),
          ),
      )
  const reserving =
    index && !holdsRows
      ? around.filter(
          (struct) =>
            hasRules(struct) ||
            struct.fields.some(
              (field) => !tree.is(holders.memberOf(field)?.parent, 'ObjectLiteralExpression'),
            ) ||
            !from.values.every((value) => value instanceof LiteralObject),
        )
      : []
  const used = inOrder([
    ...(holder ? [holder] : []),
    ...traced.flatMap(({ matches }) => matches.map(({ struct }) => struct)),
  ])
  const ranked = [...new Set([...used.filter(hasRules), ...used])]
  // A schema that spreads others in is named after itself, and has its keys in the order written.
  const outer = isLiteral
    ? node
    : layers.holders.find(
        (one): one is Syntax =>
          !('fields' in one) &&
          tree.membersOf(one).some((member) => tree.is(member, 'SpreadAssignment')),
      )
  const named =
    holder ??
    (outer && holders.declaredBy(outer)) ??
    ranked.find(({ fields }) => fields.some(isOwn)) ??
    ranked[0] ??
    reserving.find(hasRules)
  const struct =
    holder && !isLiteral ? { ...holder } : inheritingFrom(holder ? [holder, ...used] : used, named)

  const fields = leftOut(
    [...new Set([...(holder && !isLiteral ? [holder] : ranked), ...reserving])],
    holder ? undefined : isOwn,
  )
  // A hidden field would keep in what another branch of the union shows. That branch has the rule.
  for (const [name, { visibility }] of fields) {
    const isRivals =
      visibility === 'omitted' &&
      from.rivals.some((rival) => tree.propertiesNamed(rival, name).length > 0)
    if (isRivals && !(index && fieldsNamed(name, used).length > 0)) fields.delete(name)
  }
  const order = [
    ...(outer && (isLiteral || !holder) ? writtenOrder(outer, from, inference) : []),
    ...fields.keys(),
  ]
  for (const { property, ...one } of traced) {
    const { name, optional, symbol } = property
    const field = fieldOf(
      name,
      one,
      () => compiler.typeOf(symbol),
      struct,
      holder,
      place,
      inference,
    )
    const readonly = holder && !isLiteral ? field.readonly : compiler.isReadonly(symbol)
    fields.set(name, { ...withInheritedTags(field, isLiteral ? around : []), optional, readonly })
  }
  const declaredAs = new Map(
    traced.map(({ property, matches }) => [property.name, matches[0]?.field.name]),
  )
  const position = (name: string): number =>
    (order.indexOf(declaredAs.get(name) ?? name) + order.length + 1) % (order.length + 1)
  struct.fields = [...fields.values()].sort((a, b) => position(a.name) - position(b.name))
  const copied = new Map(
    traced.map(({ property, matches, lenders }) => [property.name, [...matches, ...lenders]]),
  )
  if (index) addIndex(type, from, struct, copied, holder, place, inference)

  const owned = withOwners(struct, copied, () => branchesOf(from, properties, copied, inference))
  // A column of one table doesn't fall under the rule that another has for all of its own.
  const ruled = (holder && !isLiteral) || used.length <= 1 ? applyTypeRules(owned) : owned
  const covers = ({ alone }: Value): boolean =>
    properties.length === 0 ||
    traced.some(({ property, matches }) =>
      inference.flow
        .solved(inference.flow.find(alone, property.name))
        .some(
          (one) => isDeclaring(one) && matches.some(({ source }) => source?.field === one.field),
        ),
    )
  return overlays.applied(
    ruled,
    new Set(layers.tagged.filter(covers).map(({ declaration }) => declaration)),
  )
}

/** What flows into a property, with the field that the compiler knows it to be put first. */
function traceOf(
  type: CompilerType,
  property: Property,
  from: Provenance,
  holder: Struct | undefined,
  { tracing, holders }: Inference,
): Traced {
  const traced = tracing.property(from, type, property)
  const flowing = traced.matches.filter(({ source }) => source!.relation === 'declares')
  const own = holder ? fieldsNamed(property.name, [holder]) : []
  const kept = own.length > 0 ? own : tracing.keptBy(property, flowing.length === 0)
  const isSame = (a: Match, b: Match): boolean =>
    holders.memberOf(a.field) === holders.memberOf(b.field)
  // A subclass has the same member with the rules that hold there, which may be more.
  const heirs =
    own.length > 0 ? [] : flowing.filter((match) => kept.some((one) => isSame(one, match)))
  const others = kept.filter((one) => !heirs.some((match) => isSame(one, match)))
  return { ...traced, matches: [...new Set([...heirs, ...others, ...traced.matches])] }
}

/** The sources of the fields in each object that code builds, where it builds several. */
function branchesOf(
  from: Provenance,
  properties: Property[],
  all: Copied,
  inference: Inference,
): Copied[] {
  const objects = from.values.filter((value) => value.isStructure)
  if (objects.length < 2 || !objects.every((value) => unwrapped(value) instanceof LiteralObject))
    return [all]
  return objects.map((value) => {
    const one = inference.provenance(() => value.alone)
    const { flow, tracing, tree } = inference
    return new Map(
      properties.flatMap(({ name, symbol }) => {
        const { matches, lenders } = tracing.value(
          one,
          flow.find(value.alone, name),
          tree.compiler.typeOf(symbol),
          name,
        )
        return matches.length + lenders.length > 0 ? [[name, [...matches, ...lenders]]] : []
      }),
    )
  })
}

/** `{ ...user, /** @pex user:r *\/ name }` has a new rule, and keeps its other tags, such as its wire name. */
function withInheritedTags(field: Field, around: Struct[]): Field {
  const earlier = fieldsNamed(field.name, around).flatMap((match) => [...match.field.tags])
  const kept = earlier.filter(
    ([name]) => !/^(?:pex|access|opaque)$/.test(name) && !field.tags.has(name),
  )
  return kept.length > 0 && field.rules.length > 0
    ? { ...field, tags: new Map([...field.tags, ...kept]) }
    : field
}

/** A field that is left out stays on as a hidden one with its rules, so that nothing can take its place. */
function leftOut(sources: Struct[], isOwn = (_: Field): boolean => true): Map<string, Field> {
  const fields = new Map<string, Field>()
  for (const field of sources.flatMap((source) => source.fields)) {
    const isIdle = field.visibility === 'omitted' && field.rules.length === 0 && !isOwn(field)
    if (field.form === 'index' || isIdle) continue
    const first = fields.get(field.name) ?? field
    const visibility = first.visibility === 'public' ? 'omitted' : first.visibility
    const rules = [...new Set([...first.rules, ...field.rules])]
    fields.set(field.name, { ...first, visibility, rules })
  }
  return fields
}

function inheritingFrom(sources: Struct[], named: Struct | undefined): Struct {
  const all = <T>(pick: (source: Struct) => T[]): T[] => [...new Set(sources.flatMap(pick))]
  return {
    ...emptyStruct(named?.name ?? 'Record'),
    uses: {
      pex: sources.some(({ uses }) => uses.pex),
      access: sources.some(({ uses }) => uses.access),
    },
    typeRules:
      new Set(sources.filter(hasRules)).size === 1 ? all(({ typeRules }) => typeRules) : [],
    tags: joinTags(sources.map(({ tags }) => tags)),
    roles: sources.find(({ roles }) => roles)?.roles,
    problems: all(({ problems }) => problems),
    gaps: all(({ gaps }) => gaps),
  }
}

function fieldOf(
  name: string,
  { matches, lenders, untraced, untracedAt, inner }: Traced,
  type: () => CompilerType,
  struct: Struct,
  holder: Struct | undefined,
  place: Place,
  inference: Inference,
): Field {
  const { files, holders } = inference
  const declaring = matches.filter(({ source }) => source?.relation !== 'default')
  const shown = declaring.filter(({ field }) => field.visibility !== 'omitted')
  const [first] = shown.length > 0 ? shown : matches
  const tags = new Map(matches.toReversed().flatMap(({ field }) => [...field.tags]))
  // One source's @opaque must not switch off the filtering that another's type asks for.
  if (
    shown.length === 0
      ? !matches.every(({ field }) => field.tags.has('opaque'))
      : !shown.every(({ field }) => field.tags.has('opaque'))
  )
    tags.delete('opaque')
  const stays = shown.length > 0 && shown.every(({ field }) => field.visibility !== 'public')
  const base: Field = first
    ? {
        ...first.field,
        tags,
        rules: [],
        visibility: stays ? first.field.visibility : 'public',
        own: first.struct === holder && first.field.own,
      }
    : plainField(name, place, undefined as never)
  // A generated type's member is better known by the schema's field that it stands for.
  const isGenerated =
    files.kindOf(base.place.file.path) === 'generated' && base.place.file.typescript
  const at =
    (isGenerated &&
      !holder &&
      matches.find(({ field }) => !field.place.file.typescript)?.field.place) ||
    base.place
  const field = holders.copyOf(
    { ...base, name, place: at, untraced, untracedAt, traces: undefined },
    first?.field,
  )
  field.type = new LazyRef(() =>
    holders.asHeldBy(
      holders.memberOf(field),
      inference.ref(type(), inner, field.place),
      field.place,
    ),
  )
  return taking(field, [...matches, ...lenders], struct)
}

function addIndex(
  type: CompilerType,
  from: Provenance,
  struct: Struct,
  copied: Map<string, Match[]>,
  holder: Struct | undefined,
  place: Place,
  inference: Inference,
): void {
  const { compiler } = inference.tree
  const indexes = compiler
    .indexesOf(type)
    .filter(({ key }) => compiler.factsOf(key).kind !== 'symbol')
  const none = inference.provenance(() => inference.flow.nothing)
  const numeric = indexes.map(({ key }) => isNumericKey(inference.ref(key, none, place).get()))
  // `keyof` gives numbers along with strings, and those add nothing.
  const index = indexes[numeric.includes(false) ? numeric.indexOf(false) : 0]
  if (!index) return
  if (numeric.includes(undefined)) {
    const reason = 'only one index signature, for all strings or all numbers, is understood'
    struct.gaps = [...struct.gaps, invalid('unsupported-type', place, reason)]
  }
  const traced = inference.tracing.rest(from, index.value, (name) =>
    struct.fields.some((field) => field.name === name),
  )
  const matches = [...fieldsNamed(REST, holder ? [holder] : []), ...traced.matches]
  const field = fieldOf(
    REST,
    { ...traced, matches },
    () => index.value,
    struct,
    holder,
    place,
    inference,
  )
  struct.fields.push({ ...field, form: 'index', numeric: !numeric.includes(false) })
  copied.set(REST, [...matches, ...traced.lenders])
}
