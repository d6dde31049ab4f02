// Calls every export of a generated project's bundle, and prints a digest of the results.
import assert from 'node:assert/strict'
import { createHash } from 'node:crypto'
import { pathToFileURL } from 'node:url'
import { flatFields } from '../fixtures/flat.ts'

type Exports = Record<string, (...args: unknown[]) => unknown>

const path = process.argv[2]!
const loaded = await import(pathToFileURL(path).href)
const bundle: Exports = path.endsWith('.cjs') ? loaded.default : loaded

const address = { street: 'High Street', city: 'London' }
const fields = Object.fromEntries(
  flatFields(12).map(({ name, type }, at) => [name, type === 'number' ? at : name]),
)

function resultOf(name: string): unknown {
  const id = /^show(\d+)$/.exec(name)?.[1]
  if (id === undefined) return bundle[name]!([3, 4, 5])
  const value = { ...fields, uuid: 'u', version: 1, [`home${id}`]: address, earlier: [address] }
  return ['admin', 'user', 'guest', 'stranger'].map((role) => bundle[name]!(value, role))
}

const names = Object.keys(bundle).sort()
assert(names.includes('show0'), 'The bundle lacks the expanded calls.')
const digest = createHash('sha1')
for (const name of names) digest.update(JSON.stringify([name, resultOf(name)]))
console.log(JSON.stringify(digest.digest('hex')))
