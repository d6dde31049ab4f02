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
import { isNumericKey } from '../written/operators.ts'
import type { CompilerType, ObjectFacts } from './compiler.ts'
import type { Inference } from './inference.ts'
import { indexesIn, isRuled, type Match, taking } from './mentions.ts'
import { withOwners } from './owners.ts'
import type { Reach } from './reach.ts'
import { comparePlaces, inOrder } from './sources.ts'
import { type Provenance, Tracer } from './trace.ts'

/** The struct of a generic's instance, a literal, or a mapped type: the compiler's properties, with their rules. */
export function derivedStruct(
  type: CompilerType,
  facts: ObjectFacts,
  reach: Reach,
  place: Field['place'],
  inference: Inference,
): Struct {
  const { compiler } = inference.tree
  const tracer = new Tracer(type, facts, reach, place, inference)
  const traced = compiler
    .propertiesOf(type)
    .map((property) => ({ property, ...tracer.trace(property) }))
    .map((one) => ({ ...one, matches: telling(one.matches) }))
  const indexed = compiler.indexesOf(type).length > 0
  const isOwn = (field: Field): boolean => inference.files.kindOf(field.place.file.path) === 'own'
  const lenders =
    indexed && tracer.copies ? tracer.sources.filter(({ fields }) => fields.some(isOwn)) : []
  const used = inOrder([
    ...traced.flatMap(({ matches }) => matches.map(({ struct }) => struct)),
    ...(tracer.holder ? tracer.sources : lenders),
  ])
  // Where nothing shows what an index signature was made from, no protected name around may match it.
  const unseen = tracer.missesRecords && traced.length === 0
  const unknown = unseen || (tracer.copies && lenders.length === 0)
  const around = indexed && unknown ? inference.everythingIn(tracer.reach) : []
  const guarded = around.filter(hasRules).map((one) => ({
    ...one,
    fields: one.fields.filter(isOwn).map((field) => inference.origins.reserving(field)),
  }))
  // The steps between a holder and this type differ between compilers. Names and order go by the holders.
  const nodes = traced.flatMap(({ matches }) =>
    matches.flatMap(({ field }) => inference.origins.of(field)?.node ?? []),
  )
  const homes = inOrder([
    ...used.filter(
      (source) =>
        source.declarations.length > 0 ||
        source.fields.every((field) => !inference.origins.of(field)),
    ),
    ...nodes.flatMap((node) => inference.holders.of(inference.tree.holderOf(node)!) ?? []),
  ])
  const ranked = [...[...homes, ...used].filter(hasRules), ...homes, ...used]
  const struct = tracer.holder
    ? { ...tracer.holder }
    : inheritingFrom(used, ranked.find(({ fields }) => fields.some(isOwn)) ?? homes[0])

  const fields = tracer.holder ? leftOut(used) : leftOut([...new Set(ranked), ...guarded], isOwn)
  const order = new Map([...fields.keys()].map((name, at) => [name, at]))
  const declaredAs = new Map(
    traced.map(({ property, matches }) => [property.name, matches[0]?.field.name]),
  )
  const position = (name: string): number => order.get(declaredAs.get(name) ?? name) ?? order.size
  for (const { property, ...provenance } of traced.toSorted((a, b) =>
    a.property.name < b.property.name ? -1 : 1,
  )) {
    const { name, optional, symbol } = property
    const field = fieldOf(
      name,
      provenance,
      () => compiler.typeOf(symbol),
      tracer,
      struct,
      place,
      inference,
    )
    const readonly = tracer.holder ? field.readonly : compiler.isReadonly(symbol)
    fields.set(name, { ...field, optional, readonly })
  }
  struct.fields = [...fields.values()].sort((a, b) => position(a.name) - position(b.name))
  const origins = [
    ...indexesIn(tracer.holder || tracer.copies ? tracer.sources : []),
    ...indexesIn(unseen ? around : []).filter(isRuled),
  ]
  if (indexed) addIndex(type, origins, tracer, struct, place, inference)
  const copied = new Map(
    traced.map(({ property, matches, lenders: more = [] }) => [
      property.name,
      [...matches, ...more],
    ]),
  )
  const owned = withOwners(struct, copied)
  // A column of one table doesn't fall under the rule that another has for all of its own.
  return tracer.holder || used.length <= 1 ? applyTypeRules(owned) : owned
}

/** Without the hidden copies of a field that add no rule to it. */
function telling(matches: Match[]): Match[] {
  const shown = matches.filter(({ field }) => field.visibility !== 'omitted')
  const known = new Set(shown.flatMap(({ field }) => field.rules))
  const isCopy = ({ field, struct }: Match): boolean =>
    field.rules.every((rule) => known.has(rule)) &&
    shown.some(
      (one) =>
        comparePlaces(one.field.place, field.place) === 0 &&
        hasRules(one.struct) === hasRules(struct),
    )
  return matches.filter((match) => shown.includes(match) || !isCopy(match))
}

/** A field that is left out stays on as a hidden one with its rules, so that nothing can take its place. */
function leftOut(sources: Struct[], isOwn = (_: Field): boolean => true): Map<string, Field> {
  const fields = new Map<string, Field>()
  for (const field of sources.flatMap((source) => source.fields)) {
    if (
      field.form === 'index' ||
      (field.visibility === 'omitted' && field.rules.length === 0 && !isOwn(field))
    )
      continue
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
    typeRules: sources.filter(hasRules).length === 1 ? all(({ typeRules }) => typeRules) : [],
    tags: joinTags(sources.map(({ tags }) => tags)),
    roles: sources.find(({ roles }) => roles)?.roles,
    problems: all(({ problems }) => problems),
    gaps: all(({ gaps }) => gaps),
  }
}

function fieldOf(
  name: string,
  { matches, lenders = [], untraced }: Provenance,
  type: () => CompilerType,
  tracer: Tracer,
  struct: Struct,
  place: Field['place'],
  inference: Inference,
): Field {
  const shown = matches.filter(({ field }) => field.visibility !== 'omitted')
  const [first] = shown.length > 0 ? shown : matches
  const tags = new Map(matches.toReversed().flatMap(({ field }) => [...field.tags]))
  // One source's @opaque must not switch off the filtering that another's type asks for.
  if (!shown.every(({ field }) => field.tags.has('opaque'))) tags.delete('opaque')
  const stays = shown.length > 0 && shown.every(({ field }) => field.visibility !== 'public')
  const own = first && inference.files.kindOf(first.field.place.file.path) === 'own'
  const base: Field = first
    ? {
        ...first.field,
        tags,
        rules: [],
        visibility: stays ? first.field.visibility : 'public',
        own: !!tracer.holder && first.field.own,
      }
    : plainField(name, place, undefined as never)
  const field = inference.origins.typed(
    {
      ...base,
      name,
      place: own || tracer.holder ? base.place : (placeOfRule(matches) ?? base.place),
      untraced,
    },
    type,
    matches,
    tracer.reach,
  )
  if (tracer.holder && lenders.length === 0 && first)
    return { ...field, rules: first.field.rules, untraced: first.field.untraced }
  return taking(field, [...matches, ...lenders], struct)
}

/** A generated type's member is better known by the schema's field that it stands for. */
function placeOfRule(matches: Match[]): Field['place'] | undefined {
  return matches.find(({ field }) => field.place.file.path.endsWith('.prisma'))?.field.place
}

function addIndex(
  type: CompilerType,
  matches: Match[],
  tracer: Tracer,
  struct: Struct,
  place: Field['place'],
  inference: Inference,
): void {
  const { compiler } = inference.tree
  const indexes = compiler
    .indexesOf(type)
    .filter(({ key }) => compiler.factsOf(key).kind !== 'symbol')
  const numeric = indexes.map(({ key }) =>
    isNumericKey(inference.ref(key, tracer.reach, place).get()),
  )
  // `keyof` gives numbers along with strings, and those add nothing.
  const index = indexes[numeric.includes(false) ? numeric.indexOf(false) : 0]
  if (!index) return
  if (numeric.includes(undefined)) {
    const reason = 'only one index signature, for all strings or all numbers, is understood'
    struct.gaps = [...struct.gaps, invalid('unsupported-type', place, reason)]
  }
  const field = fieldOf('[key]', { matches }, () => index.value, tracer, struct, place, inference)
  struct.fields.push({ ...field, form: 'index', numeric: !numeric.includes(false) })
}
