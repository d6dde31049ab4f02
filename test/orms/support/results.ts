import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { transformSync } from 'esbuild'
import { load, projectWith } from './projects.ts'

const EXPORTED = /^export (?:async )?(?:function\*?|const) ([a-z]\w*)/gm
const FAILED = Symbol('failed')
const NO_CASE = ['expected', 'args', 'close']

/** The cases of a module: each function that it exports. */
export function casesIn(text) {
  return [...text.matchAll(EXPORTED)]
    .map(([, name]) => name)
    .filter((name) => !NO_CASE.includes(name))
}

/** A project whose main.ts calls `permissions` on the result type of each case of `module`. */
export function projectFor(compiler, module, files = {}) {
  const calls = casesIn(module).map(
    (name) => `permissions<Awaited<ReturnType<typeof cases.${name}>>>()`,
  )
  const main = `import { permissions } from 'fieldtags/macro'\nimport * as cases from './cases'\n${calls.join('\n')}\n`
  return projectWith(compiler, { 'cases.ts': module, 'main.ts': main, ...files })
}

/** For each call of main.ts, its `extract` or the error that refuses it. `core` is the pass. */
export function filtersIn(core, root) {
  const project = core.createProject({}, root)
  try {
    return project.inspect(join(root, 'main.ts'), (workspace) => {
      const resolvers = new core.Resolvers(workspace)
      const filters = core.callsIn(workspace, resolvers, []).map((call) => {
        const problems = []
        const plan = core.planCall(call, problems)
        // A rule that was lost must show as a leak, also where it was the type's only one.
        const error = problems.find((one) => core.isError(one) && one.code !== 'no-rules')
        if (error) return { error }
        const { before, after } = core.emitPermissions(plan, ['extract'], {
          identify: () => undefined,
          bound: new Set(),
        })
        return { code: before + after }
      })
      const stray = resolvers.strays.find(core.isError)
      if (stray) throw new Error(`${stray.code}: ${stray.message}`)
      const made = new Function(
        transformSync(`return [${filters.map(({ code }) => code ?? '{}').join(',\n')}]`).code,
      )()
      return filters.map(({ error }, at) => ({ error, extract: made[at].extract }))
    })
  } finally {
    project.close()
  }
}

/** Runs each case once, with the module's `args`. Gives the results as they are, and the module's exports. */
export async function run(root, module, onError = (error) => Promise.reject(error)) {
  const exports = await load(root, module)
  const results = []
  for (const name of casesIn(module))
    results.push(await (async () => exports[name](...(exports.args?.() ?? [])))().catch(onError))
  await exports.close?.()
  return { results, exports }
}

/** What the caller gets of a result, as JSON data, or the code of the error that stops the build. */
export function outcomeOf({ extract, error }, result, who = 'user') {
  return error ? error.code : JSON.parse(JSON.stringify(extract(result, who)) ?? 'null')
}

/** Runs generated cases, and sorts them by whether their result held the marker and what their filter made of it. */
export async function judge(core, compiler, prelude, cases) {
  const module = prelude + cases.join('')
  const root = projectFor(compiler, module)
  const filters = filtersIn(core, root)
  const { results } = await run(root, module, () => FAILED)
  const verdicts = {
    failed: [],
    hidden: [],
    refusedRightly: [],
    leaks: [],
    whole: [],
    thinned: [],
    refused: [],
  }
  for (const [at, filter] of filters.entries()) {
    // The database refuses a few queries, such as one with an ambiguous column.
    if (results[at] === FAILED) {
      verdicts.failed.push(cases[at])
      continue
    }
    const raw = JSON.stringify(results[at])
    const sent = JSON.stringify(outcomeOf(filter, results[at]))
    const verdict = /secret/i.test(raw)
      ? filter.error
        ? 'refusedRightly'
        : /secret/i.test(sent)
          ? 'leaks'
          : 'hidden'
      : filter.error
        ? 'refused'
        : sent.length === raw.length
          ? 'whole'
          : 'thinned'
    verdicts[verdict].push(`${cases[at]}${filter.error?.message ?? sent}`)
  }
  rmSync(root, { recursive: true })
  return verdicts
}
