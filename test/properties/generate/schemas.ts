import { flatten, hasMembers, viewOf } from '../reference/members.ts'
import type { Declaration, Derivation, Field, Schema, Type } from '../reference/schema.ts'
import type { Dice } from './dice.ts'
import { nameSupply, rolesFor } from './names.ts'
import { ruleFor, type RuleStyle } from './rules.ts'

const STRING: Type = { kind: 'primitive', name: 'string' }
const ID: Type = { kind: 'primitive', name: 'string', isId: true }
const named = (declaration: Declaration): Type => ({ kind: 'named', declaration })

/** Makes a schema that the design says is valid: any diagnostic for it is a failure. */
export function schemaFor(dice: Dice): Schema {
  const wide = dice.chance(0.06)
  const roles = rolesFor(dice, wide)
  const rolesIn = dice.pick(['options', 'options', 'tag', 'nowhere'])
  // A subclass in the place of its base takes several classes at once, which chance rarely gives.
  const classy = dice.chance(0.2)
  const optionsIn = classy ? 'plugin' : dice.pick(['call', 'call', 'plugin'])
  const ownership = dice.pick([0, 0.4, 0.9])
  const freshName = nameSupply(dice)
  const declarations: Declaration[] = []
  /** The finished declarations, which later ones may use. */
  const usable: Declaration[] = []

  function styleFor(declaration?: Declaration): RuleStyle {
    return {
      roles: declaration?.roles ?? roles,
      derives: declaration?.derives !== undefined,
      declared: rolesIn === 'options' || declaration?.roles !== undefined,
      tags: dice.pick([['pex'], ['pex'], ['access'], ['pex', 'access']]).slice(),
    }
  }

  function leaf(): Type {
    if (dice.chance(0.6)) return STRING
    if (dice.chance(0.2)) return { kind: dice.pick(['date', 'date', 'value']) }
    if (dice.chance(0.35)) return { kind: 'free', name: dice.pick(['unknown', 'any', 'object']) }
    const name = dice.chance(0.1) ? 'bigint' : dice.pick(['number', 'boolean'])
    return { kind: 'primitive', name }
  }

  function reference(declaration: Declaration): Type {
    return { kind: 'named', declaration, argument: declaration.generic ? anyType(1) : undefined }
  }

  function mapped(of: Type): Type {
    const names = viewOf(of, {}).members.map(({ name }) => name)
    // TypeScript's mapped types forget the named members of a type with an index signature.
    if (flatten(of).index || names.length === 0) return of
    const kind = dice.pick(['pick', 'pick', 'omit', 'omit', 'partial', 'required', 'readonly'])
    if (kind !== 'pick' && kind !== 'omit') return { kind, of }
    return { kind, of, keys: [...new Set([dice.pick(names), ...dice.some(names, 0.3)])] }
  }

  /** Types that have some fields in common, each under a rule of its own. */
  function relatives(kind: 'intersection' | 'union' | 'discriminated'): Type {
    const shared = dice.many(1, 2, () => ({ ...field(styleFor(), leaf()), opaque: undefined }))
    const [by, nested] = [freshName(), freshName()]
    const json = dice.chance(0.3) ? freshName() : undefined
    const members = dice.many(2, 3, (position) => {
      const declaration = begin(dice.pick(['interface', 'alias']))
      const style = styleFor(declaration)
      const common: Field[] = dice.some(shared, 0.8)
      if (kind === 'discriminated') {
        const value = ['one', '__proto__', 'th"ree'][position]!
        common.push({ name: by, json, type: { kind: 'literal', value } })
      }
      declaration.fields = [
        ...declaration.fields,
        ...common.map((one) => ({
          ...one,
          rule: dice.chance(0.7) ? ruleFor(dice, style) : undefined,
        })),
        ...dice.many(1, 2, () => field(style, anyType(1))),
      ]
      // One field with another object type in each member: the rules meet one level down.
      if (kind !== 'discriminated' && dice.chance(0.5)) {
        const inner = styleFor()
        const fields = [{ ...shared[0]!, rule: ruleFor(dice, inner) }, field(inner, leaf())]
        declaration.fields.push({ name: nested, type: { kind: 'inline', fields } })
      }
      return named(declaration)
    })
    return kind === 'discriminated' ? { kind, members, by } : { kind, members }
  }

  function objectType(depth: number): Type {
    if (depth > 1 && dice.chance(0.35)) {
      return relatives(dice.pick(['intersection', 'union', 'discriminated', 'discriminated']))
    }
    if (usable.length === 0 || dice.chance(0.15)) {
      const style = styleFor()
      return { kind: 'inline', fields: dice.many(1, 3, () => field(style, anyType(depth - 1))) }
    }
    const candidates = depth > 1 ? usable : usable.filter(({ generic }) => !generic)
    if (candidates.length === 0) return { kind: 'inline', fields: [field(styleFor(), STRING)] }
    const type = reference(dice.pick(candidates))
    return dice.chance(0.3) ? mapped(type) : type
  }

  function anyType(depth: number): Type {
    if (depth <= 0 || dice.chance(0.5)) return leaf()
    if (dice.chance(0.45)) return objectType(depth)
    const kind = dice.pick(['nullable', 'array', 'array', 'set', 'map', 'record', 'tuple'])
    if (kind === 'tuple') return { kind, items: dice.many(1, 3, () => anyType(depth - 1)) }
    const of = dice.chance(0.6) ? objectType(depth) : anyType(depth - 1)
    return of.kind === 'free' && kind === 'nullable' ? of : { kind, of }
  }

  function field(style: RuleStyle, type: Type, tagged = dice.chance(0.65)): Field {
    const opaque = type.kind === 'free' && dice.chance(0.2) ? true : undefined
    // Go has no rule for when free-form data is empty.
    const mayOmit = type.kind !== 'free' && type.kind !== 'parameter' && dice.chance(0.15)
    const mayBeZero =
      !hasMembers(type) && !['parameter', 'free'].includes(type.kind) && dice.chance(0.1)
    const mayQuote = type.kind === 'primitive' && type.name !== 'string' && dice.chance(0.3)
    const flags =
      (mayOmit ? ',omitempty' : '') + (mayBeZero ? ',omitzero' : '') + (mayQuote ? ',string' : '')
    const wire = dice.chance(0.35) ? freshName() : ''
    return {
      name: freshName(),
      type,
      opaque,
      optional: dice.chance(0.25),
      rule: tagged ? ruleFor(dice, style, ['primitive', 'date'].includes(type.kind)) : undefined,
      json: dice.chance(0.04) ? '-' : wire + flags || undefined,
    }
  }

  function begin(form: Declaration['form']): Declaration {
    const declaration: Declaration = { name: `T${declarations.length}`, form, fields: [] }
    if (rolesIn === 'tag') declaration.roles = dice.shuffle(roles)
    declarations.push(declaration)
    if (dice.chance(ownership)) declaration.derives = dice.many(1, 2, () => derivation(declaration))
    return declaration
  }

  /** Makes a `@derive` line, and adds the field that it is asked of. */
  function derivation(declaration: Declaration): Derivation {
    const list = dice.pick([undefined, undefined, 'value', 'who'])
    const name = `holder${declarations.length}x${declaration.fields.length}`
    const ids: Type = list === 'value' ? { kind: 'array', of: ID } : ID
    const isNested = dice.chance(0.25)
    declaration.fields.push({
      name,
      type: isNested ? { kind: 'inline', fields: [{ name: 'key', type: ids }] } : ids,
      rule: dice.chance(0.4) ? ruleFor(dice, styleFor(declaration)) : undefined,
      json: dice.chance(0.2) ? `${name}Wire` : undefined,
    })
    return { path: isNested ? [name, 'key'] : [name], list }
  }

  function inherit(declaration: Declaration, style: RuleStyle): void {
    const isClass = declaration.form === 'class'
    const bases = usable.filter(({ form }) => !isClass || form === 'class')
    if (declaration.form === 'alias' || bases.length === 0 || !dice.chance(0.6)) return
    const whole = reference(dice.pick(bases))
    declaration.base = !isClass && dice.chance(0.35) ? mapped(whole) : whole
    for (const { name, type, optional, modifier } of flatten(declaration.base).slots) {
      if (modifier || (isClass && name === 'constructor') || !dice.chance(0.25)) continue
      const { rule, json } = field(style, type)
      declaration.fields.push({ name, type, optional, rule, json })
    }
  }

  function classMember(member: Field): Field {
    if (member.name === 'constructor') return { ...member, name: freshName() }
    if (!/^[a-z]+[A-Z]/.test(member.name) || dice.chance(0.6)) return member
    const modifier = dice.pick(['private', 'protected', 'static', 'method', 'getter', 'parameter'])
    if (modifier === 'parameter') return { ...member, modifier }
    const rule = modifier === 'getter' ? member.rule : undefined
    return { name: member.name, type: STRING, modifier, rule }
  }

  function declare(isLast: boolean): Declaration {
    const form = classy ? 'class' : dice.pick(['interface', 'interface', 'class', 'alias'])
    const declaration = begin(form)
    const style = styleFor(declaration)
    const bare = !isLast && dice.chance(0.15)
    inherit(declaration, style)

    const fields = dice.many(1, 3, () => field(style, anyType(2), !bare && dice.chance(0.65)))
    if (wide && isLast) fields.push(...dice.many(35, 70, () => field(style, STRING, true)))
    for (const other of dice.some(classy ? usable : [], 0.6)) {
      fields.push(field(style, dice.chance(0.5) ? mapped(reference(other)) : reference(other)))
    }
    if (!isLast && dice.chance(0.25)) {
      declaration.generic = true
      const of: Type = { kind: 'parameter' }
      fields.push(field(style, dice.pick([of, { kind: 'array', of }, { kind: 'map', of }])))
    } else if (dice.chance(0.3)) {
      const kind = dice.pick(['nullable', 'array', 'record'])
      fields.push(field(style, { kind, of: named(declaration) }))
    }
    declaration.fields.push(...(form === 'class' ? fields.map(classMember) : fields))

    if (!bare && dice.chance(0.15)) declaration.rule = ruleFor(dice, style)
    if (dice.chance(0.12)) {
      const type = dice.pick<Type>([STRING, { kind: 'free', name: 'unknown' }])
      declaration.index = { type, rule: dice.chance(0.5) ? ruleFor(dice, style) : undefined }
    }
    // A call's own options change how such a class is filtered, which the reference doesn't model.
    declaration.ownRules =
      form === 'class' && optionsIn === 'plugin' && !declaration.generic && dice.chance(0.7)
    if (isLast || declaration.ownRules) declaration.fields.push(anchor(style))
    usable.push(declaration)
    return declaration
  }

  /** A call that reaches no rule is an error, so each root has this one field for certain. */
  function anchor(style: RuleStyle): Field {
    const name = `anchor${declarations.length}x${usable.length}`
    return { name, type: STRING, rule: ruleFor(dice, style, true) }
  }

  function rootAround(last: Type): Type {
    if (dice.chance(0.6)) return last
    if (dice.chance(0.15)) return { kind: dice.pick(['record', 'array']), of: last }
    const holder: Field = { name: 'items', type: { kind: 'array', of: last } }
    if (dice.chance(0.3))
      return { kind: 'inline', fields: [holder, { name: 'total', type: leaf() }] }
    const root = relatives(dice.pick(['intersection', 'union', 'discriminated', 'discriminated']))
    const [first] = (root as { members: (Type & { kind: 'named' })[] }).members
    first!.declaration.fields.push(holder)
    return root
  }

  dice.many(0, 3, () => declare(false))
  const last = declare(true)
  const root = rootAround(named(last))
  const mayDerive = optionsIn === 'call' && root.kind === 'named'
  // Deriving a role that is neither declared nor named is an error.
  const derivable = rolesIn === 'nowhere' ? [last.fields.at(-1)!.rule!.value.split(':')[0]!] : roles
  return {
    declarations,
    root,
    roles,
    optionsIn,
    derived: mayDerive && dice.chance(0.8) ? dice.pick(derivable) : undefined,
    options: {
      ...(rolesIn === 'options' && { roles }),
      ...(dice.chance(0.3) && { untagged: dice.pick(['allow', 'deny']) }),
      ...(dice.chance(0.3) && { naming: 'snake_case' }),
      ...(dice.chance(0.3) && { cycles: 'skip' }),
      ...(dice.chance(0.25) && { strict: true }),
    },
  }
}
