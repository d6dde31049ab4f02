import {
  type Declaration,
  type Field,
  OWNER,
  type Rule,
  type Schema,
  type Type,
} from '../reference/schema.ts'
import type { Dice } from './dice.ts'

type Tags = [name: string, value: string][]

const quote = JSON.stringify
const WRAPPERS = { set: 'Set<', map: 'Map<string, ', record: 'Record<string, ' }
const capital = (word: string) => word[0]!.toUpperCase() + word.slice(1)
const ruleTags = (rule?: Rule): Tags => (rule ? [[rule.tag, rule.value]] : [])

/** Writes a schema as TypeScript, in any of the ways that the design allows. */
export function sourceOf(schema: Schema, dice: Dice, reach: (feature: string) => void): string {
  const semicolon = dice.pick(['', ';'])

  function spell(tags: Tags, mayWrap: boolean): string[] {
    const spaced = (value: string) => (dice.chance(0.2) ? value.replaceAll(',', ' , ') : value)
    if (dice.chance(0.35)) {
      reach('Go spelling')
      const line = tags.map(([name, value]) => `${name}:${quote(spaced(value))}`).join(' ')
      return [!line.includes('`') && dice.chance(0.5) ? `\`${line}\`` : line]
    }
    reach('JSDoc spelling')
    const lines = tags.map(([name, value]) => `@${name} ${spaced(value)}`.trim())
    if (!mayWrap || dice.chance(0.5)) return [lines.join(' ')]
    return lines.flatMap((line) => {
      if (!/^@pex [^,]*,[^*]*$/.test(line) || dice.chance(0.5)) return line
      reach('wrapped list')
      return line.replace(',', ',\n').split('\n')
    })
  }

  function commented(code: string, given: Tags, mayTrail: boolean): string {
    if (given.length === 0) return dice.chance(0.1) ? `/** Näme 😀, @see that */\n${code}` : code
    const tags = dice.shuffle(dice.chance(0.1) ? [...given, ['db', 'column'] as Tags[0]] : given)
    const place = dice.pick(['above', 'above', 'before', ...(mayTrail ? ['after'] : [])])
    reach(`comment ${place}`)
    const lines = spell(tags, place === 'above')
    const open = dice.pick(['/**', '/*'])
    const isLine = dice.chance(0.4)
    if (place === 'before') return `${open} ${lines[0]} */ ${code}`
    if (place === 'after')
      return isLine ? `${code} // ${lines[0]}` : `${code} ${open} ${lines[0]} */`
    if (dice.chance(0.2)) lines.unshift('Some words, 漢字 and 😀.')
    if (isLine) return `${lines.map((line) => `// ${line}\n`).join('')}${code}`
    if (lines.length === 1) return `${open} ${lines[0]} */\n${code}`
    return `${open}\n${lines.map((line) => ` * ${line}\n`).join('')} */\n${code}`
  }

  function typeText(type: Type): string {
    switch (type.kind) {
      case 'primitive':
      case 'free':
        return type.name
      case 'literal':
        return quote(type.value)
      case 'date':
        return 'Date'
      case 'value':
        return 'URL'
      case 'parameter':
        return 'P'
      case 'nullable':
        return `(${typeText(type.of)} | null)`
      case 'array':
        return dice.chance(0.7) ? `${typeText(type.of)}[]` : `ReadonlyArray<${typeText(type.of)}>`
      case 'set':
      case 'map':
      case 'record':
        return `${WRAPPERS[type.kind]}${typeText(type.of)}>`
      case 'tuple':
        return `[${type.items.map(typeText).join(', ')}]`
      case 'named':
        if (type.argument) reach('generic')
        return type.declaration.name + (type.argument ? `<${typeText(type.argument)}>` : '')
      case 'inline':
        return block(type.fields.map((field) => fieldText(field, semicolon)))
      case 'pick':
      case 'omit':
        return `${capital(type.kind)}<${typeText(type.of)}, ${type.keys.map((key) => quote(key)).join(' | ')}>`
      case 'intersection':
      case 'union':
      case 'discriminated':
        return `(${type.members.map(typeText).join(type.kind === 'intersection' ? ' & ' : ' | ')})`
      default:
        return `${capital(type.kind)}<${typeText(type.of)}>`
    }
  }

  function fieldText(field: Field, end: string): string {
    const { name, modifier, rule, json } = field
    const key = /^[a-z_]\w*$/i.test(name) ? name : quote(name)
    const typed = `${key}${field.optional ? '?' : ''}: ${typeText(field.type)}${end}`
    let code = modifier ? `${modifier === 'parameter' ? 'public' : modifier} ${typed}` : typed
    if (modifier === 'method') code = `${key}() { return '}' }`
    if (modifier === 'getter') code = `get ${key}(): string { return undefined! }`
    if (modifier) reach(`member: ${modifier}`)
    if (rule) reach(rule.value.includes('*') ? '* in a rule' : `@${rule.tag}`)
    if (rule?.value.includes('**')) reach('** in a rule')
    if (json === '-') reach('@json -')
    const tags = ruleTags(rule)
    if (json) tags.push(['json', json])
    if (field.opaque) tags.push(['opaque', ''])
    return commented(code, tags, !code.includes('\n'))
  }

  function block(members: string[]): string {
    return `{\n${members.join('\n').replace(/^/gm, '  ')}\n}`
  }

  function declarationText(declaration: Declaration): string {
    const { name, form, fields, base, index, rule, roles } = declaration
    const end = form === 'class' ? ';' : semicolon
    const members: string[] = []
    // Parameter properties stay in their place, so that the declared order is the schema's.
    const parameters = fields.filter(({ modifier }) => modifier === 'parameter').slice(0, 1)
    for (const field of fields) {
      if (field === parameters[0]) {
        members.push(`constructor(\n${fieldText(field, ',')}\n) { ${base ? 'super()' : ''} }`)
      } else if (field.modifier === 'parameter') {
        members.push(fieldText({ ...field, modifier: undefined }, end))
      } else members.push(fieldText(field, end))
    }
    if (index) {
      const code = `[key: string]: ${typeText(index.type)}${end}`
      members.push(commented(code, ruleTags(index.rule), true))
    }
    if (declaration.ownRules) members.push('static { permissions() }')
    if (base) reach(base.kind === 'named' ? `${form} extends` : 'extends a mapped type')
    if (rule) reach('rule on a type')
    if (roles) reach('@roles')

    const head = name + (declaration.generic ? '<P>' : '')
    const opening =
      form === 'alias'
        ? `type ${head} =`
        : `${form} ${head}${base ? ` extends ${typeText(base)}` : ''}`
    const tags = ruleTags(rule).concat(roles ? [['roles', roles.join(',')]] : [])
    for (const { path, list } of declaration.derives ?? []) {
      const sides = [path.join('.'), list === 'who' ? 'who.ids' : 'who.id']
      if (list ? list === 'value' : dice.chance(0.3)) sides.reverse()
      reach(`@derive with ${list ? `a list in ${list}` : '=='}`)
      tags.push(['derive', `${OWNER}: ${sides.join(list ? ' in ' : ' == ')}`])
    }
    return commented(`export ${opening} ${block(members)}`, tags, false)
  }

  const options = Object.entries(schema.optionsIn === 'call' ? schema.options : {}).map(
    ([key, value]) => `${key}: ${quote(value)}`,
  )
  // Anything but `true` must grant nothing, however truthy.
  const derive = `(value, who) => who.owns?.has(value) || 'no'`
  if (schema.derived) options.push(`derive: { ${quote(schema.derived)}: ${derive} }`)
  const text = [
    `import { permissions, ReadWriteAll, ReadAll, NoAccess } from 'fieldtags/macro'`,
    ...schema.declarations.map(declarationText),
    `export const callers = { ReadWriteAll, ReadAll, NoAccess }`,
    `export const methods = permissions<${typeText(schema.root)}>(${options.length > 0 ? `{ ${options.join(', ')} }` : ''})\n`,
  ].join('\n')
  if (dice.chance(0.85)) return text
  reach('CRLF')
  return `\uFEFF${text.replaceAll('\n', '\r\n')}`
}
