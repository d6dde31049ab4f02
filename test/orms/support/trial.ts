import { join } from 'node:path'
import { transformSync } from 'esbuild'
import { PRELUDE } from './chains.ts'
import { projectWith } from './projects.ts'

/** Values that fill every field of a plan with what its type says, and with `marks` every record with a `pin` too. */
function valuesOf(shape, marks, depth = 0) {
  if (depth > 6 || shape.free) return []
  const first = (inner) => valuesOf(inner, marks, depth + 1).at(-1)
  const objects = shape.object?.branches ?? (shape.object ? [shape.object] : [])
  const literals = shape.primitives.map(
    ({ literal, name }) => literal ?? (name === 'number' ? 1 : 'text'),
  )
  return [
    ...literals.toSorted((a, b) => (a === 'SECRET') - (b === 'SECRET')),
    ...(shape.list?.rest ? [valuesOf(shape.list.rest, marks, depth + 1)] : []),
    ...objects.map(({ fields, index }) => ({
      ...(index && {
        key: first(index.shape),
        ...(marks && index.shape.free && { pin: 'SECRET' }),
      }),
      ...Object.fromEntries(fields.map((field) => [field.name, first(field.shape)])),
    })),
  ]
}

/** Sorts chains into those that hide the marker, those that are refused, and those that leak. `core` is the pass. With `untilLeak`, the first leak ends it. */
export function tryChains(core, compiler, chains, untilLeak = false) {
  const text = `${PRELUDE}\n${chains.map(({ name, text: lines }) => `${lines}\npermissions<${name}>()`).join('\n')}`
  const root = projectWith(compiler, { 'main.ts': text })
  const project = core.createProject({}, root)
  const outcome = { hidden: [], empty: [], refused: [], leaks: [] }
  project.inspect(join(root, 'main.ts'), (workspace) => {
    for (const [at, call] of core.callsIn(workspace, new core.Resolvers(workspace), []).entries()) {
      if (untilLeak && outcome.leaks.length > 0) break
      const problems = []
      const plan = core.planCall(call, problems)
      // A rule that was lost must show as a leak, also where it was the type's only one.
      const error = problems.find((one) => core.isError(one) && one.code !== 'no-rules')
      if (error) {
        outcome.refused.push(`${chains[at].text}\n${error.code}: ${error.message}`)
        continue
      }
      const { before, after } = core.emitPermissions(plan, ['extract'], {
        identify: () => undefined,
        bound: new Set(),
      })
      const { extract } = new Function(transformSync(`return ${before}${after}`).code)()
      // A record without any rule may come from a type that never had a `pin`.
      const values = valuesOf(plan.root, !problems.some(({ code }) => code === 'no-rules'))
      const sent = JSON.stringify(values.map((value) => extract(value, 'user')))
      const marked = JSON.stringify(values).includes('SECRET')
      outcome[sent.includes('SECRET') ? 'leaks' : marked ? 'hidden' : 'empty'].push(
        `${chains[at].text}\n${sent}`,
      )
    }
  })
  project.close()
  return outcome
}
