import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { delimiter, dirname, join } from 'node:path'
import { globSync } from 'tinyglobby'
import { expect, inject, onTestFinished } from 'vitest'
import { background } from '../../installed/hosts/support/background.ts'
import { cli, exec } from '../../support/installed.ts'
import { scratch } from '../../support/scratch.ts'
import { dependenciesOf, manifestOf } from '../../toolchains/support/example.ts'

export const installed = (...path) => join(inject('home'), 'node_modules', ...path)
export const load = (name) => createRequire(installed('index.js'))(name)

/** Jest loads Nest's ES modules from CommonJS only on this Node. */
export const NODE_24 = () => ({ PATH: installed('node24/bin') + delimiter + process.env.PATH })

/** Runs a real generator, which makes the folder `app`, and gives it the packages that it asks for. */
export function scaffold(generator, ...args) {
  const parent = scratch()
  const { status, output } = exec(parent, installed('.bin', generator), args)
  expect(status, output).toBe(0)
  const root = join(parent, 'app')
  link(root)
  return root
}

export function link(root) {
  const to = (target, path) => {
    mkdirSync(dirname(join(root, 'node_modules', path)), { recursive: true })
    symlinkSync(target, join(root, 'node_modules', path))
  }
  for (const [name, range] of Object.entries({ ...dependenciesOf(root), fieldtags: '*' })) {
    const folder = installed(name === 'typescript' && /^.7/.test(range) ? 'typescript7' : name)
    // Tools for deployment and coverage are left out of the install.
    if (!existsSync(folder)) continue
    to(folder, name)
    const { bin = {} } = manifestOf(folder)
    for (const [command, script] of Object.entries(typeof bin === 'string' ? { [name]: bin } : bin))
      to(join(folder, script), `.bin/${command}`)
  }
}

export function script(root, name, env) {
  return exec(root, 'npm', ['run', '--silent', name], env)
}

export function passes(root, name, env) {
  const { status, output } = script(root, name, env)
  expect(status, `${name}: ${output}`).toBe(0)
  return output
}

export function edit(root, name, from, to) {
  const text = readFileSync(join(root, name), 'utf8')
  expect(text).toContain(from)
  writeFileSync(join(root, name), text.replace(from, to))
}

export function filesOf(root, pattern = '**') {
  const names = globSync(pattern, { cwd: root, dot: true, ignore: ['node_modules', 'dist'] })
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(root, name), 'latin1')]))
}

/** Runs `init`, which must leave no step to the user. */
export function init(root) {
  const { status, output } = cli(root, 'init')
  expect(status, output).toBe(0)
  expect(output).not.toContain('to do')
}

export function expectInitToChangeNothing(root) {
  const before = filesOf(root)
  init(root)
  expect(filesOf(root)).toEqual(before)
}

/** Starts a script, and gives the address that it prints. */
export async function serve(root, name, args = []) {
  const npm = exec(root, 'sh', ['-c', 'command -v npm']).stdout.trim()
  const server = background(root, [npm, 'run', name, '--', ...args], { PORT: '0' })
  onTestFinished(() => server.stop())
  const [origin] = await server.printed(/http:\/\/127\.0\.0\.1:\d+(?=\D)/)
  return origin
}

export async function ask(url, { method = 'GET', headers, body } = {}) {
  const response = await fetch(url, {
    method,
    headers: { 'content-type': 'application/json', ...headers },
    ...(body !== undefined && { body: JSON.stringify(body) }),
  })
  const text = await response.text()
  const isJson = response.headers.get('content-type')?.includes('json')
  return { status: response.status, body: isJson ? JSON.parse(text) : text }
}
