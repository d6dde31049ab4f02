import { findBodies } from '@fieldtags/core/read/scanner'
import { scriptOf } from '@fieldtags/core/read/script'
import { readTags } from '@fieldtags/core/read/tags'
import * as grammar from '@fieldtags/core/resolve/tags/grammar'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { runLinked } from '../support/linked.ts'
import { CASES, SEED } from './generate/dice.ts'
import { codeText, comment, slip, tagText, trickyCode } from './generate/text.ts'
import { READERS } from './harness/readers.ts'
import { sourceWith, verdictOn } from './harness/verdict.ts'

const cheap = { seed: SEED, numRuns: Math.ceil(CASES / 10) }
const costly = { seed: SEED, numRuns: Math.ceil(CASES / 40) }
// A long run takes as long as it takes.
const UNLIMITED = { timeout: 0 }

describe('the tag parser', UNLIMITED, () => {
  const { parsePex, parseAccess, parseRoles, parseJson, parseAccessor } = grammar
  const parsers = Object.entries({ parsePex, parseAccess, parseRoles, parseJson, parseAccessor })

  test.each(parsers)('%s gives a value or a fault for any text', (_, parse) => {
    fc.assert(
      fc.property(tagText, (text) => {
        expect(Object.keys(parse(text)).join()).toMatch(/^(?:value|fault)$/)
      }),
      cheap,
    )
  })

  test('keeps any parameter name as an own key of a plain object', () => {
    fc.assert(
      fc.property(tagText, (text) => {
        const parameters = grammar.parseParameters(`${text},__proto__=x`)
        expect(Object.getPrototypeOf(parameters)).toBe(Object.prototype)
        expect(Object.entries(parameters)).toContainEqual(['__proto__', 'x'])
      }),
      cheap,
    )
  })
})

describe('the comment reader', UNLIMITED, () => {
  test('places each tag of any comment inside that comment, where its name is written', () => {
    let found = 0
    fc.assert(
      fc.property(tagText, (text) => {
        const source = `/** ${text.replaceAll('*/', '')} */`
        const { tags, orphans } = readTags(source, [{ start: 0, end: source.length }])
        for (const { name, start, end } of [...tags, ...orphans]) {
          found++
          expect(source.slice(start, end)).toContain(name)
          expect(end).toBeLessThanOrEqual(source.length - 2)
        }
      }),
      cheap,
    )
    expect(found).toBeGreaterThan(cheap.numRuns / 20)
  })

  test('gives the same code or the same diagnostics with both readers, for any comments', () => {
    const seen = new Set<string>()
    const places = fc.record(
      { above: comment, beside: comment, onType: comment, rest: comment },
      { requiredKeys: [] },
    )
    fc.assert(
      fc.property(places, (comments) => {
        const verdict = verdictOn(sourceWith(comments), 'swc')
        expect(verdictOn(sourceWith(comments), 'babel')).toEqual(verdict)
        seen.add('code' in verdict ? 'code' : verdict.diagnostics[0]!.split(' ')[0]!)
      }),
      costly,
    )
    expect([...seen]).toEqual(expect.arrayContaining(['code', 'malformed-tag']))
    expect(seen).not.toContain('syntax-error')
  })

  test('never loses a rule, whatever comments stand around it', () => {
    let built = 0
    fc.assert(
      fc.property(comment, comment, fc.boolean(), (before, after, isGo) => {
        const rule = isGo ? '// pex:"user:,admin:rw"' : '/** @pex user:,admin:rw */'
        // Between two fence lines, a rule in a run of line comments is quoted code.
        fc.pre(!(isGo && before.includes('```')))
        const verdict = verdictOn(sourceWith({ above: `${before}\n${rule}\n${after}` }), 'swc')
        if (!('code' in verdict)) return
        built++
        expect(runLinked(verdict).Accounts.fields('user')).toEqual(['id'])
      }),
      costly,
    )
    expect(built).toBeGreaterThan(costly.numRuns / 4)
  })

  test('reports a rule with a slip in its name or its punctuation, or else obeys it', () => {
    fc.assert(
      fc.property(slip, (above) => {
        const verdict = verdictOn(sourceWith({ above }), 'swc')
        if ('code' in verdict) expect(runLinked(verdict).Accounts.fields('user')).toEqual(['id'])
        else expect(verdict.diagnostics[0]).toMatch(/^(?:misspelt|malformed)-tag/)
      }),
      costly,
    )
  })
})

describe('the body scanner', UNLIMITED, () => {
  const file = fc.constantFrom('main.ts', 'main.tsx')

  test('finds only blocks and whole functions, in any text', () => {
    fc.assert(
      fc.property(fc.oneof(codeText, trickyCode), file, (text, name) => {
        const source = `function f() { ${text} }`
        for (const { start, end, withSignature } of findBodies(scriptOf(name, source)).bodies) {
          expect(source[start]! + source[end - 1]!).toMatch(withSignature ? /^[(<][};]$/ : /^\{\}$/)
        }
      }),
      cheap,
    )
  })

  test('leaves the outline of valid code as Babel reads it', () => {
    let scanned = 0
    fc.assert(
      fc.property(trickyCode, trickyCode, file, (first, second, name) => {
        const rest = `function f() ${first}\nclass B {\n m() ${second} // @see a\n /** @pex a:r */ b = 1 }`
        const script = scriptOf(name, sourceWith({ rest }))
        if (findBodies(script).bodies.length > 0) scanned++
        expect(READERS.swc.read(script)).toEqual(READERS.babel.read(script))
      }),
      costly,
    )
    expect(scanned).toBeGreaterThan(costly.numRuns / 4)
  })

  // The parsers differ in which broken code they put up with, but never in what the rules are.
  test('gives code or a diagnostic for any text, and one code if both readers take it', () => {
    let compared = 0
    fc.assert(
      fc.property(codeText, file, fc.boolean(), (text, name, inBody) => {
        const source = sourceWith({ rest: inBody ? `function f() { ${text} }` : text })
        const [fast, plain] = [verdictOn(source, 'swc', name), verdictOn(source, 'babel', name)]
        if (!('code' in fast && 'code' in plain)) return
        compared++
        expect(fast.code).toBe(plain.code)
      }),
      costly,
    )
    expect(compared).toBeGreaterThan(0)
  })
})
