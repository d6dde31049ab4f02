// For the list "require" under the key "ts-node" of a tsconfig. Every run of ts-node loads this
// file, so it imports only Node's own modules. The pass is loaded when a file has a macro.
import { execFileSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { isMainThread } from 'node:worker_threads'
import type Step from './ts-node-step.ts'

/** The part of ts-node's `Service` that we use. */
interface Service {
  options: { transpileOnly?: boolean; swc?: boolean; typeCheck?: boolean }
  compile(code: string, path: string): string
  /** It also makes `code` the text that the type checker has for the file. */
  getTypeInfo(code: string, path: string, position: number): unknown
}

const MACRO_MODULE = 'fieldtags/macro'
const INSTALLED = /[\\/]node_modules[\\/]/
const STEP = fileURLToPath(new URL('ts-node-step.cjs', import.meta.url))

const service = Reflect.get(process, Symbol.for('ts-node.register.instance')) as Service | undefined
if (!service)
  throw new Error(
    `fieldtags: ts-node is not loaded. List fieldtags/ts-node in your tsconfig, in "require" under the key "ts-node".`,
  )
// ts-node-dev keeps a file's output until its own text changes, so a rule from another file would go stale.
if (!/ts-node-dev|tsnd$/.test(process.argv[1] ?? '')) expandBefore(service)

function expandBefore(service: Service): void {
  const { compile, options } = service
  const checksTypes = options.typeCheck === true || !(options.transpileOnly || options.swc)
  const packages = new Set<string>()

  service.compile = (code, path) => {
    if (INSTALLED.test(path)) return compile(code, path)
    if (checksTypes) loadDeclarations(service, path, packages)
    const expanded = code.includes(MACRO_MODULE) && expand(code, path)
    if (!expanded) return compile(code, path)
    if (!checksTypes) return compile(expanded, path)
    // The source is what gets checked, here and in each file that imports it. Generated code has no types.
    compile(code, path)
    try {
      return compile(unchecked(expanded, code), path)
    } finally {
      service.getTypeInfo(code, path, 0)
    }
  }
}

/** For ES modules, ts-node runs on the thread of Node's hooks. There `require` can't load our dependencies, so a process does. */
function expand(code: string, path: string): string {
  if (isMainThread) return (createRequire(import.meta.url)(STEP) as typeof Step)(code, path)
  const script = `const [, step, path] = process.argv
    process.stdout.write(require(step)(fs.readFileSync(0, 'utf8'), path))`
  return execFileSync(process.execPath, ['--eval', script, STEP, path], {
    input: code,
    encoding: 'utf8',
    maxBuffer: Infinity,
    env: { ...process.env, NODE_OPTIONS: '' },
  })
}

/** Without `--files`, ts-node sees only what is imported, and nothing imports the declaration file. */
function loadDeclarations(service: Service, path: string, done: Set<string>): void {
  let folder = dirname(path)
  while (!existsSync(join(folder, 'package.json')) && dirname(folder) !== folder)
    folder = dirname(folder)
  if (done.has(folder)) return
  done.add(folder)
  for (const file of [join(folder, 'fieldtags.d.ts'), join(folder, 'src/fieldtags.d.ts')]) {
    if (existsSync(file)) service.getTypeInfo(readFileSync(file, 'utf8'), file, 0)
  }
}

/** The pragma needs a line at the top. So that the lines below stay, the one that held the macros' import gives way. */
function unchecked(expanded: string, source: string): string {
  const pragma = '// @ts-nocheck'
  if (expanded.startsWith('#!')) return expanded.replace(/.*/, pragma)
  const lines = expanded.split('\n')
  const at = source.slice(0, source.indexOf(MACRO_MODULE)).split('\n').length - 1
  const [line = '', next = ''] = lines.slice(at)
  if (/(^|[;}])\s*$/.test(line) && !line.includes('//'))
    lines.splice(at, 2, `${line.trimEnd()} ${next}`)
  return [pragma, ...lines].join('\n')
}
