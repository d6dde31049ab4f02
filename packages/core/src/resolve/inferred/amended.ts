import { hasOwnRule, isOffWire } from '../../model/exposure.ts'
import type { Field, Struct } from '../../model/model.ts'
import { LazyRef } from '../../model/refs.ts'
import type { CompilerType, Syntax } from '../compiler/compiler.ts'
import { Merged } from '../flow/containers.ts'
import { Declared } from '../flow/declared.ts'
import { Made } from '../flow/made.ts'
import { Broken, Constant, Listed, REST, type Value } from '../flow/value.ts'
import type { Inference } from './inference.ts'
import { type Match, rulesOf, taking } from './matches.ts'
import { withOwners } from './owners.ts'
import { type Provenance, unwrapped } from './provenance.ts'
import type { Traced } from './tracing.ts'

/**
 * A written type, where other values than its own come to be of it. The compiler gives
 * `[...customers, ...employees]` the type of just one of them, and the other's rules must hold too.
 */
export function amendedStruct(
  declared: Struct,
  holder: Syntax,
  type: CompilerType,
  from: Provenance,
  inference: Inference,
): Struct {
  const { tree, flow, tracing, overlays, holders } = inference
  const seen = new Set<Value>()
  const isItself = (value: Value): boolean => {
    const inner = unwrapped(value)
    if (inner instanceof Declared) return inner.nodes.includes(holder)
    if (!(inner instanceof Made)) return inner instanceof Listed || inner instanceof Broken
    if (seen.has(inner)) return true
    seen.add(inner)
    // A package that was given nothing else, as `Relation<User>` or `repository.find()` is, gives nothing else.
    const given = flow
      .solved(inner.surface)
      .filter(
        (one) =>
          !(one instanceof Constant) &&
          !flow.packages.isList(one) &&
          !flow.declarations.instanceOf(one),
      )
    return flow.solved(inner.writes).length === 0 && given.every(isItself)
  }
  // Of what a package was given, only a type with all these fields can have come back as this one.
  const isGuessed = from.values.every((value) => value.guesses || isItself(value))
  const required = declared.fields.filter(
    (field) => field.visibility === 'public' && field.form === 'property' && !field.optional,
  )
  const fits = ({ source, struct }: Match): boolean =>
    !isGuessed ||
    source!.relation !== 'declares' ||
    tree.is(source!.field.member?.parent, 'ObjectLiteralExpression') ||
    required.every(({ name }) => struct.fields.some((field) => field.name === name))
  seen.clear()
  if (from.values.length === 0) return declared
  const tagged = from.layers().tagged.map(({ declaration }) => declaration)
  if (from.values.every(isItself)) return overlays.applied(declared, tagged)

  const own = flow.declarations.anyOf(holder)
  const [index] = tree.compiler.indexesOf(type)
  const members = (): Struct[] =>
    from.layers().holders.flatMap((one) => inference.tracing.structOf(one) ?? [])
  const amended = amend(
    declared,
    inference,
    (field) => {
      if (field.visibility !== 'public' || field.form === 'method') return undefined
      // In `Row & { /** @pex admin:r */ code: string }`, this is the tag that mends the other part.
      if (from.values.some((value) => unwrapped(value) instanceof Merged) && hasOwnRule(field))
        return undefined
      const [property] = tree.propertiesNamed(type, field.name)
      const isListed = (name: string): boolean => declared.fields.some((one) => one.name === name)
      const found = property
        ? tracing.property(from, type, property)
        : field.form === 'index' && index && tracing.rest(from, index.value, isListed)
      if (!found) return undefined
      const traced = { ...found, matches: found.matches.filter(fits) }
      const usual = new Set(
        flow.solved(flow.find(own, property ? field.name : REST)).map(unwrapped),
      )
      if (traced.inner.values.every((value) => usual.has(unwrapped(value)))) return { traced }
      const held = property ? tree.compiler.typeOf(property.symbol) : index!.value
      const ref = new LazyRef(() =>
        holders.asHeldBy(
          holders.memberOf(field),
          inference.ref(held, traced.inner, field.place),
          field.place,
        ),
      )
      return { traced, type: ref }
    },
    members,
  )
  return overlays.applied(amended, tagged)
}

/** A holder with the rules that flow into members whose type is inferred, or comes from code: `code: Row['pin']`. */
export function withFlowsInside(declared: Struct, holder: Syntax, inference: Inference): Struct {
  const { tree, files, flow, holders, tracing } = inference
  if (files.kindAt(holder) !== 'own' || tree.is(holder, 'ObjectLiteralExpression')) return declared
  return amend(declared, inference, (field) => {
    const member = holders.memberOf(field)
    if (
      !member ||
      !field.own ||
      field.form === 'method' ||
      field.form === 'index' ||
      files.hasRule(member)
    )
      return undefined
    if (
      field.visibility !== 'public' ||
      /Keyword$|^LiteralType$/.test(member.type ? tree.compiler.kindOf(member.type) : '')
    )
      return undefined
    const own = flow.declarations.anyOf(holder)
    const value = flow.find(own, field.name)
    return {
      traced: tracing.value(
        inference.provenance(() => own),
        value,
        tree.compiler.typeAt(member),
        field.name,
      ),
    }
  })
}

/** The struct itself if no field gains a rule or another type. */
function amend(
  declared: Struct,
  { holders }: Inference,
  trace: (field: Field) => { traced: Traced; type?: Field['type'] } | undefined,
  members: () => Struct[] = () => [],
): Struct {
  const struct = { ...declared }
  const copied = new Map<string, Match[]>()
  struct.fields = declared.fields.map((field) => {
    const { traced, type } = trace(field) ?? {}
    if (!traced) return field
    const all = [...traced.matches, ...traced.lenders]
    const isItself = ({ field: other }: Match): boolean =>
      other.place === field.place && other.name === field.name
    const adds = (match: Match): boolean =>
      (isOffWire(match.field) && !isOffWire(field)) ||
      rulesOf(match).some((rule) =>
        rule.kind === 'untagged'
          ? !isItself(match) && match.struct !== declared
          : !field.rules.includes(rule),
      )
    const news = all.filter(adds)
    copied.set(field.name, all)
    if (news.length === 0 && !traced.untraced && !type) return field
    const { untraced = field.untraced, untracedAt } = traced
    return taking(
      { ...holders.copyOf(field, field), type: type ?? field.type, untraced, untracedAt },
      news,
      struct,
    )
  })
  if (struct.fields.every((field, at) => field === declared.fields[at])) return declared
  return withOwners(struct, copied, undefined, members())
}
