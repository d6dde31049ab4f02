import { beforeAll, describe, expect, test } from 'vitest'
import { CASES, SEED } from './generate/dice.ts'
import { HOSTILE } from './generate/names.ts'
import { expandWith } from './harness/broken-core.ts'
import { pathsIn } from './harness/paths.ts'
import type { Property } from './harness/properties.ts'
import { type Findings, runTrial } from './harness/trial.ts'

const PROPERTIES: [Property, string][] = [
  ['builds', 'every valid source expands to code that loads'],
  ['readers', 'both readers give the same code'],
  ['reference', 'every method gives the result or the error that the reference gives'],
  ['secrecy', 'no marker from a denied or undeclared field is in any result or error'],
  ['owners', 'a marker of one owner never reaches another'],
  ['takeover', 'the ids in a body give its sender no right'],
  ['kept', 'after a patch, every field that the caller may not write has its stored value'],
  ['json', 'stringify gives the JSON of extract, as JSON.stringify does where it can'],
  ['purity', 'arguments and built-in prototypes stay as they were'],
]

const KINDS =
  `primitive literal date value free nullable array set map record tuple named inline pick omit
  partial required readonly intersection union discriminated`.split(/\s+/)

const each = (prefix: string, names: string[]) => names.map((name) => `${prefix} ${name}`)

const FEATURES: Record<string, string[]> = {
  tags: [
    '@pex',
    '@access',
    '@roles',
    '@json -',
    '* in a rule',
    '** in a rule',
    ...each('@derive with', ['==', 'a list in value', 'a list in who']),
    'rule on a type',
    'wrapped list',
    'Go spelling',
    'JSDoc spelling',
    'CRLF',
    ...each('comment', ['above', 'before', 'after']),
  ],
  settings: [
    ...['roles', 'untagged', 'naming', 'cycles', 'strict'].flatMap((name) =>
      each(`${name} in the`, ['call', 'plugin']),
    ),
    'more than 32 roles',
    'more than 32 rules',
  ],
  declarations: [
    'class extends',
    'interface extends',
    'extends a mapped type',
    'generic',
    'recursion',
    ...each('declared again', ['with a rule', 'without a rule']),
    ...each('member:', ['private', 'protected', 'static', 'method', 'getter', 'parameter']),
  ],
  shapes: ['extract', 'clean', 'accept'].flatMap((method) => each(method, KINDS)),
  'places of code': each('types in', ['the call', 'functions of the file', 'modules']),
  'hostile names': [...each('field', HOSTILE), ...each('wire name', HOSTILE), 'hostile role'],
  calls: [
    ...each('method:', 'extract stringify clean accept patch can fields copyProvided'.split(' ')),
    ...each('action:', ['read', 'create', 'update', 'write', 'delete']),
    ...each('caller:', ['role', 'list', 'object', 'special', 'stranger']),
  ],
  values: [
    'undeclared key',
    'document with getters',
    'object met twice',
    'value class',
    'plain object for a map',
    'getter in a body',
    ...['id', 'value class', 'container'].map((kind) => `${kind} in an object's place`),
    'toJSON for a primitive',
    '__proto__ in a body',
    'own rules in free-form data',
    'own rules in the place of a base',
    'own rules in the place of a mapped type',
  ],
  outcomes: [
    'field allowed',
    'field denied',
    'marker withheld',
    'derived role granted',
    'owner by @derive',
    "another owner's marker withheld",
    'body names an owner',
    'takeover refused',
    'question about a value',
    'nested field kept by patch',
    'branch replaced',
    'wrong primitive refused',
    'required field missing',
    ...['object', 'map', 'record'].map((kind) => `${kind} merged`),
    ...['nulling', 'replacing', 'change of branch'].map((what) => `${what} denied`),
    'dotted path',
    'empty field omitted',
    'zero field omitted',
    'quoted value read back',
    'reference back left out',
    'object of zero values',
    ...each('provided field', ['kept', 'dropped', 'copied']),
    ...each('index signature', ['matched', 'passed over']),
    ...each('branch', ['kept', 'changed', 'unknown']),
    ...each('error:', ['FIELD_SHAPE', 'FIELD_DENIED', 'other']),
  ],
}

describe(`permissions(), on ${CASES} generated calls from seed ${SEED}`, () => {
  let findings: Findings

  // A long run takes as long as it takes.
  beforeAll(async () => void (findings = await runTrial(CASES, await expandWith())), 0)

  test.each(PROPERTIES)('%s: %s', (property) => {
    expect(findings.failures.get(property)?.[0]?.account).toBeUndefined()
  })

  test('makes every call that was asked for', () => {
    expect(findings.cases).toBeGreaterThanOrEqual(CASES)
  })

  test('sends at least a twentieth of the objects each way, the fast one and the general one', () => {
    const paths = pathsIn(findings.reached)
    console.table(paths)
    for (const { fast, general } of paths)
      expect(Math.min(fast, general)).toBeGreaterThan((fast + general) / 20)
  })

  test.each(Object.entries(FEATURES))('reaches each feature among the %s', (_, features) => {
    expect(features.filter((feature) => !findings.reached.has(feature))).toEqual([])
  })
})

test('`fields` agrees with the reference on a union whose branches derive one role in different ways', async () => {
  const { failures } = await runTrial([282_648_936], await expandWith())
  expect([...failures.values()]).toEqual([])
})
