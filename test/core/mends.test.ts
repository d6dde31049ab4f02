import { mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { ENGINES, execute } from '../support/engines.ts'
import { fixtures } from '../support/fixtures.ts'
import { REPO, scratch } from '../support/scratch.ts'

/** Mends are functions from a fixture's files to the mended ones. */
const swap =
  (from, to, file = 'main.ts') =>
  (files) => {
    const text = (files[file] ?? '').replace(from, to)
    expect(text, `${from} is in ${file}`).not.toBe(files[file])
    return { ...files, [file]: text }
  }
const write = (file, text) => (files) => ({ ...files, [file]: text })
const both = (first, second) => (files) => second(first(files))

const RULE = '/** @pex admin:r */'
const DERIVE = '/** @derive owner: id == who.id */'
const USER = `export interface User {\n  ${RULE}\n  id: number\n}`
const IMPORT = "import { permissions } from 'fieldtags/macro'"
const COMMENTS = /(?:\/\*\*|\/\/).*(?=\n {2}\w+: )/g
const directCall = write('main.ts', `${IMPORT}\n${USER}\npermissions<User>()`)
const rewritten = swap(COMMENTS, RULE)
const typed = (field, type) => swap(new RegExp(`  ${field}[: ].*`, 'g'), `  ${field}: ${type}`)
const moved = (field) =>
  both(swap(/(?<!\n *)\/[/*]+ @pex.*?(?:\*\/|$)/m, ''), swap(field, `\n${RULE}\n$&`))
const ruleOnHash = swap('  hash:', `  ${RULE}\n  hash:`)
const declaredRoles = [
  swap('interface', '/** @roles admin */\ninterface'),
  swap('<User>()', "<User>({ roles: ['admin'] })"),
  write('package.json', '{ "fieldtags": { "roles": ["admin"] } }'),
]
const application = write('package.json', '{ "private": true }')

/** What each message tells its reader to do, by fixture or else by code. A list has one for each choice. */
const MENDS = {
  'access-length': swap('@access rw', '@access rw--'),
  'accessor-clash': [swap('getter', 'getter:readMake'), swap('getMake() {}', '')],
  'ambiguous-union': typed('boss', 'User\n  other: unknown'),
  'circular-type': swap('A | null', 'User | null'),
  'constant-clash': swap('Make:', 'maker:'),
  'duplicate-tag': swap(' // @pex user:r', ''),
  'foreign-class': typed('link', '{ name?: string }'),
  'invalid-option.code': swap('process.argv', "['admin']"),
  'invalid-option.lock': swap("'mutex' }) }", '$&\n  mutex = {}'),
  'invalid-option.unknown': swap('untaged', 'untagged'),
  'invalid-option.value': swap('closed', 'deny'),
  'invalid-setting': swap('"role"', '"roles"', 'package.json'),
  'jsdoc-access': swap('@access private', '@access private\n   * @pex admin:rw'),
  'json-with-rules': swap('{ json: true }', ''),
  'limit-exceeded.growing': swap(/User<(?:T\[\]|\[T\])>/g, 'User<T>'),
  'lost-tag': [both(rewritten, swap(/(b: string) (.*)/, '$2\n  $1')), application],
  'lost-tag.remove-comments': [swap(': true }', ': false }', 'tsconfig.json'), application],
  'macro-misuse': directCall,
  'malformed-tag': rewritten,
  'malformed-tag.asked': swap('car make', 'car_make'),
  'misplaced-provided': swap(/@access \S+/g, '@access rp--'),
  'missing-type': swap('permissions()', `${USER}\npermissions<User>()`),
  'misspelt-tag': rewritten,
  'misspelt-tag.renamed': swap('@pex', '@perm'),
  'no-rules': swap('  id', `  ${RULE}\n  id`),
  'not-an-object': swap('string[]', '{ make: string }'),
  'opaque-hides-rules.listed': typed('team', 'User[]'),
  'opaque-hides-rules.promise': typed('boss', 'User'),
  'private-name': swap('}\naccessors<Car>()', '  static { accessors() }\n}'),
  'readonly-setter': [swap('setter', 'getter'), swap('readonly ', '')],
  'roles-conflict': [
    swap("{ roles: ['user', 'admin'] }", ''),
    swap("'user', 'admin'", "'admin', 'user'"),
  ],
  'roles-required': declaredRoles,
  'stray-tag.after-last': swap('*/\n}', '*/\n  hash: string\n}'),
  'stray-tag.after-several': both(moved('id:'), swap('hash:', `\n${RULE}\nhash:`)),
  'stray-tag.commented-out': both(swap(/ *\/\/ old.*\n/, ''), ruleOnHash),
  'stray-tag.constructor-body': swap(`    ${RULE}\n`, ''),
  'stray-tag.hanging': both(swap(/@json h\s+\/\/ /, '@json h '), swap('user:r', 'admin:r')),
  'stray-tag.method': swap('  save', '  hash: string\n  save'),
  'stray-tag.plain-parameter': swap(
    `constructor(${RULE} pay`,
    `${RULE}\n  pay = 0\n  constructor(pay`,
  ),
  'stray-tag.primitive-alias': both(
    swap(`${RULE}\ntype`, 'type'),
    swap('  pay', `  ${RULE}\n  pay`),
  ),
  'stray-tag.type-line': both(moved('interface'), swap(' // @pex user:r', '')),
  'syntax-error': swap(': =', ':'),
  'syntax-error.exported': swap('id number', `${RULE}\n  id: number`),
  'unbound-parameter.function': swap('export const make = <User>() => ', ''),
  'unbound-parameter.missing': swap('<User>()', '<User<{ name?: string }>>()'),
  'unknown-path': swap(/\/\*\*\n[^]*?\*\//, DERIVE),
  'malformed-tag.derive': swap(/\/\*\*\n[^]*?\*\//, DERIVE),
  'misspelt-tag.derive': swap(/\/\*\*\n[^]*?\*\//, DERIVE),
  'malformed-tag.below-anyone': swap('c,admin:r', 'c,admin:rc'),
  'stray-tag.derive': both(swap(DERIVE, RULE), swap('interface', `${DERIVE}\ninterface`)),
  'unknown-role': both(swap('admn', 'admin'), swap('user:r,', 'user:,')),
  'unknown-role.derive': swap('ownr: () => true', 'owner: () => false'),
  'unknown-role.imported': [
    swap('admn', 'admin', 'user.ts'),
    swap('admin,user', 'admin,user,admn', 'user.ts'),
  ],
  'unresolved-type.barrel': write('b.ts', USER),
  'unresolved-type.base': swap('interface', 'interface Entity {}\ninterface'),
  'unresolved-type.circle': write('b.ts', USER),
  'unresolved-type.in-package': write(
    'node_modules/shapes/index.d.ts',
    'export interface Point { x: number }',
  ),
  'unresolved-type.module': write('address.ts', 'export interface Address { city: string }'),
  'unresolved-type.name': swap('interface', 'interface Address { city: string }\ninterface'),
  'unsupported-type.boxed-object': typed('data', '{ name?: string }'),
  'unsupported-type.conditional': typed('home', 'User'),
  'unsupported-type.inferred': typed('home', 'User'),
  'unsupported-type.mapped': typed('copy', '{ name?: string }'),
  'unsupported-type.mixin': swap('extends stamped()', ''),
  'unsupported-type.two-owners': typed('boss', '(User | null)[]'),
  'untagged-field': [swap('  name', `  ${RULE}\n  name`), swap('interface', `${RULE}\ninterface`)],
  'wire-name-clash': swap('@json id', '@json key'),
}

/** A value for any of the fixtures' types, with a marker in each field that one of them protects. */
function sampleFor(source) {
  const numbered = Array.from({ length: 12 }, (_, at) => `f${at}`)
  const flat = Object.fromEntries(
    ['id', 'hash', 'pay', 'a', 'b', 'c', ...numbered].map((name) => [name, 'SECRET']),
  )
  const nested = ['boss', 'home', 'loop', 'link', 'data', 'copy'].map((name) => [name, flat])
  const boss = /boss: .*\[\]/.test(source) ? [flat] : flat
  return { ...flat, ...Object.fromEntries(nested), boss, team: [flat] }
}

/** Builds the files, and gives what their call lets the role `user` read. */
async function sentBy(files, main, install) {
  const source = files[main].replace(/^permissions</m, 'export const made = $&')
  const root = scratch({ ...files, [main]: source })
  if (install) {
    mkdirSync(join(root, 'node_modules'), { recursive: true })
    symlinkSync(join(REPO, 'node_modules', install), join(root, 'node_modules', install))
  }
  const code = await ENGINES.swc(join(root, main), root)
  if (source === files[main]) return ''
  return execute(code, join(root, main)).made.stringify(sampleFor(source), 'user')
}

describe.each(fixtures('errors'))('the mend of $name', ({ name, files, main, expected }) => {
  test('builds, and lets no protected field out', async () => {
    const mends = [MENDS[name] ?? MENDS[name.split('.')[0]] ?? []].flat()
    expect(mends, 'Add what its message advises to MENDS').not.toEqual([])
    for (const mend of mends) expect(await sentBy(mend(files), main)).not.toContain('SECRET')

    const message = readFileSync(expected, 'utf8')
    const offered = message.match(/^ {2}mend: .*/gm)
    expect(offered.join()).not.toMatch(/opaque/)
    if (offered[0].includes('Install TypeScript'))
      expect(await sentBy(files, main, 'typescript')).not.toContain('SECRET')
    if (!offered.every((mend) => mend.includes('tag it @json -'))) return
    const lines = files[main].split('\n')
    for (const [, line] of message.matchAll(/^main\.ts:(\d+)/gm)) lines[line - 1] += ' // @json -'
    expect(await sentBy({ ...files, [main]: lines.join('\n') }, main)).not.toContain('SECRET')
  })
})

test('the marker comes out where nothing protects it', async () => {
  const open = `${IMPORT}\n${USER.replace('}', '  /** @opaque */\n  boss: User\n}')}\npermissions<User>()`
  expect(await sentBy({ 'main.ts': open }, 'main.ts')).toContain('SECRET')
})
