import { describe, expect, test } from 'vitest'
import { expandWith, type Patch } from './harness/broken-core.ts'
import type { Property } from './harness/properties.ts'
import { runTrial } from './harness/trial.ts'

/** Each break must be caught within the smallest run that is allowed. */
const CASES = 10_000

const inEmitter = (file: string, find: RegExp, put: string): Patch => ({
  file: `emit/permissions/${file}.ts`,
  find,
  put,
})

const inRuntime = (file: string, find: RegExp, put: string): Patch => ({
  file: `emit/runtime/${file}.js`,
  find,
  put,
})

const BREAKS: [what: string, caughtBy: Property, patch: Patch][] = [
  [
    'every rule allows, the general way',
    'secrecy',
    inRuntime('tables', /!!\(grants & rule\)/, 'true'),
  ],
  [
    'every rule allows, the fast way',
    'secrecy',
    inEmitter('opening', /`grants & \$\{this/, '`1 | ${this'),
  ],
  [
    'the fast way takes any caller to pass the common rules',
    'secrecy',
    inEmitter('opening', /common\.length === 0/, 'true'),
  ],
  [
    "a view's literal is given to a caller with fewer rights",
    'secrecy',
    inEmitter('extract', /views\.length === 1 \? results/, 'true ? results.at(-1)'),
  ],
  [
    'the fast way passes any value for text',
    'reference',
    inRuntime('usual', /typeof value === "string" \|\| value === null/, 'value !== undefined'),
  ],
  [
    "the fast way ignores a class's own rules",
    'reference',
    inEmitter('opening', /`!\$\{rules\}`/, "'true'"),
  ],
  [
    'the fast way of stringify leaves a string open',
    'json',
    inEmitter('json-text', /isBare && !isOpen/, 'false'),
  ],
  [
    'the fast way of accept allows every field',
    'secrecy',
    inEmitter('accept', /`grants & /, '`1 | '),
  ],
  [
    'a shared type is open to NoAccess where a call starts at it',
    'secrecy',
    inRuntime('tables', /caller\.call\.outermost\.includes\(type\)/, 'false'),
  ],
  [
    'the items of a Set are not filtered, the fast way',
    'secrecy',
    inEmitter('walk', /\$\{this\.#item\(set!\)\}/, 'item'),
  ],
  [
    'the items of a Set are not filtered, the general way',
    'secrecy',
    inRuntime('read', /out\.add\(readValue\(.*\);/, 'out.add(item);'),
  ],
  [
    'an index signature matches declared members',
    'secrecy',
    inRuntime('tables', /!reserved\.has\(key\)/, 'true'),
  ],
  [
    'an error holds the value',
    'secrecy',
    inRuntime(
      'kinds',
      /fail\("FIELD_SHAPE", name, "[^"]*"\)/g,
      'fail("FIELD_SHAPE", JSON.stringify(value))',
    ),
  ],
  [
    'free-form data is not searched for classes with rules',
    'secrecy',
    inRuntime('free-form', /if \(value\[RULES\]\) return/, 'if (false) return'),
  ],
  [
    'an update may choose its branch',
    'secrecy',
    inRuntime('branches', /creating = caller\.action === "create"/, 'creating = true'),
  ],
  [
    'anything truthy from derive grants the role',
    'secrecy',
    inEmitter('grants', /verdict === true/, 'verdict'),
  ],
  [
    'write needs only one of create and update',
    'reference',
    inRuntime('grants', /\) & grantsOf/, ') | grantsOf'),
  ],
  [
    'the bits of more than 32 rules wrap around',
    'reference',
    inEmitter('graph', /`\$\{bits\}n`/, '`${bits}`'),
  ],
  [
    'assigning __proto__ sets the prototype',
    'reference',
    inRuntime('objects', /name === "__proto__"/, 'false'),
  ],
  ['any id matches any other', 'owners', inRuntime('owners', /id === \(typeof b.*?: b\) &&/, '')],
  [
    '@derive is asked of the body',
    'takeover',
    inRuntime('accept', /guardOf\)\(type, current/, 'guardOf)(type, value'),
  ],
  [
    'an untagged id may be set to the sender',
    'reference',
    inEmitter('derived', /strikes\.length === 0/, 'true'),
  ],
  [
    'patch replaces a list whatever it holds',
    'kept',
    inRuntime('locks', /return value\.some\(/, 'return false && value.some('),
  ],
  ['patch forgets what was stored', 'kept', inRuntime('patch', /return copy;/, 'return {};')],
  [
    '** is only for callers with a role',
    'reference',
    inEmitter('grants', /isForAnyone\(rule, action\)/, 'rule.open'),
  ],
  [
    'strict takes any primitive for a string',
    'reference',
    inEmitter(
      'expected',
      /`typeof \$\{value\} === "\$\{name\}"`/,
      '`Object(${value}) !== ${value}`',
    ),
  ],
  ['stringify does not escape strings', 'json', inRuntime('json', /unit < 32 .*0xd800/, 'false')],
  [
    'a Map has no JSON text',
    'json',
    inRuntime('json', /collection, "toJSON"/, 'collection, "other"'),
  ],
  [
    'an object met twice counts as a cycle',
    'reference',
    inRuntime('relations', /caller\.writing\?\.delete/, 'void '),
  ],
  [
    'clean writes into its argument',
    'purity',
    inRuntime('clean', /const out = \{\};/, 'const out = value;'),
  ],
  [
    'names are not escaped',
    'builds',
    { file: 'emit/code.ts', find: /JSON\.stringify\(text\)/, put: `('"' + text + '"')` },
  ],
]

describe('a core that is broken on purpose', () => {
  test.each(BREAKS)('is caught when %s, by the property "%s"', async (_, property, patch) => {
    const isCaught = ({ failures }: { failures: Map<Property, unknown> }) => failures.has(property)
    const broken = await runTrial(CASES, await expandWith(patch), isCaught)
    expect([...broken.failures.keys()]).toContain(property)

    // The same schema must pass without the break, or something else was caught.
    const [seed] = broken.failures.get(property)!.map((failure) => failure.seed)
    const sound = await runTrial([seed!], await expandWith())
    expect(sound.failures.get(property)).toBeUndefined()
  })
})
