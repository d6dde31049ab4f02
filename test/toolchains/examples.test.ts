import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, inject, onTestFinished, test } from 'vitest'
import { background } from '../installed/hosts/support/background.ts'
import { exec, userProject } from '../support/installed.ts'
import { REPO } from '../support/scratch.ts'
import { dependenciesOf, installExample } from './support/example.ts'

function npm(root, ...args) {
  const result = exec(root, 'npm', args)
  expect(result.status, result.output).toBe(0)
  return result
}

function edit(root, name, from, to) {
  writeFileSync(join(root, name), readFileSync(join(root, name), 'utf8').replace(from, to))
}

test.each(['react', 'webpack', 'babel-jest'])(
  '%s asks for the checkout, and for the versions that it is tested with',
  (name) => {
    const { fieldtags, ...others } = dependenciesOf(join(REPO, 'examples', name))
    expect(fieldtags).toBe('file:../..')
    expect(dependenciesOf(inject('home'))).toMatchObject(others)
  },
)

/** Runs a built page in happy-dom, and prints its form for each role. */
const VISIT = `
import { readdirSync } from 'node:fs'
import { Window } from 'happy-dom'

const window = new Window()
const { document, navigator, MutationObserver } = window
Object.assign(globalThis, { window, document, MutationObserver })
globalThis.navigator ??= navigator
document.body.innerHTML = '<div id="root"></div>'
const assets = process.argv[2] + '/dist/assets/'
await import(assets + readdirSync(assets).find((name) => name.endsWith('.js')))

const until = async (find) => {
  while (!find()) await new Promise((resolve) => setTimeout(resolve, 10))
  return find()
}
const forms = {}
for (const role of ['admin', 'user', 'guest']) {
  const select = await until(() => document.querySelector('select'))
  const before = document.querySelector('form')
  select.value = role
  select.dispatchEvent(new window.Event('change', { bubbles: true }))
  const form = await until(() => document.querySelector('form') !== before && document.querySelector('form'))
  const inputs = [...form.querySelectorAll('input')]
  form.dispatchEvent(new window.Event('submit', { bubbles: true, cancelable: true }))
  forms[role] = {
    shown: inputs.map(({ name }) => name),
    disabled: inputs.filter(({ disabled }) => disabled).map(({ name }) => name),
    saved: JSON.parse(await until(() => form.querySelector('output').textContent)),
  }
}
console.log(JSON.stringify(forms))
`

test('react shows and disables fields by role', async () => {
  const root = installExample('react')
  npm(root, 'run', 'build')
  const visit = background(userProject({ 'visit.js': VISIT }), ['visit.js', root])
  onTestFinished(() => visit.stop())
  const [forms] = await visit.printed(/^\{"admin".*\n/m)
  expect(JSON.parse(forms)).toEqual({
    admin: {
      shown: ['name', 'phone', 'income'],
      disabled: [],
      saved: { name: 'Ada Lovelace', phone: '555 0100', income: 1000 },
    },
    user: { shown: ['name', 'phone'], disabled: ['name'], saved: { phone: '555 0100' } },
    guest: { shown: ['name'], disabled: ['name'], saved: {} },
  })
})

test('webpack runs all three macros, and passes tsc with the declaration file that it wrote', () => {
  const root = installExample('webpack')
  npm(root, 'run', 'build')
  expect(npm(root, 'start', '--silent').stdout.split('\n')).toEqual([
    'owner   {"id":1,"email":"ada@example.com","card_number":"4242"}',
    'support {"id":1,"email":"ada@example.com"}',
    'SELECT email_address FROM customers WHERE customer_id = ?',
    'balance 25',
    '',
  ])
})

test('babel-jest passes, and fails once a tag is loosened', () => {
  const root = installExample('babel-jest')
  const args = ['test', '--', '--cacheDirectory', join(root, '.cache')]
  const { output } = npm(root, ...args)
  expect(output).toContain('2 passed')
  expect(output).not.toContain('uncached-types')
  edit(root, 'src/article.ts', '@pex editor:rw @json', '@pex editor:rw,author:r @json')
  expect(exec(root, 'npm', args).output).toContain('1 failed, 1 passed')
})
