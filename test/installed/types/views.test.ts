import { beforeAll, describe, expect, test } from 'vitest'
import { CLEAN, COMPILERS, literal, tsc } from '../../support/compilers.ts'
import { cli } from '../../support/installed.ts'
import { ADMITS_ANY_KEY, modelProject, READ_ALL, withModel } from '../../support/model-projects.ts'
import { writeFiles } from '../../support/scratch.ts'

/** The way to each key that the full value has and the seen one lacks, as in `["a"]![0]!["b"]`. */
function hiddenPaths(seen, full) {
  if (typeof seen !== 'object' || seen === null) return []
  return Object.keys(full).flatMap((key) => {
    const step = `[${Array.isArray(seen) ? key : JSON.stringify(key)}]`
    if (key in Object.prototype) return []
    return key in seen ? hiddenPaths(seen[key], full[key]).map((rest) => `${step}!${rest}`) : [step]
  })
}

describe.each(withModel)('$name', ({ name, files, main }) => {
  let root
  beforeAll(async () => {
    const { model, sample, roles, ...project } = await modelProject(files, main)
    root = project.root
    const checks = [...roles, null].flatMap((role) => {
      const seen = model.extract(sample, role)
      const view = `View<Model, ${JSON.stringify(role)}>`
      const hidden = ADMITS_ANY_KEY.includes(name)
        ? []
        : hiddenPaths(seen, model.extract(sample, READ_ALL))
      return [
        `check<${view}>(${literal(seen)})`,
        ...hidden.map((path) => `// @ts-expect-error\nvoid (leaf as ${view})${path}`),
      ]
    })
    const head = `import type { View } from 'fieldtags/macro'\nimport type { Model } from './main.js'\ndeclare const leaf: never\ndeclare function check<T>(value: T): void\n`
    writeFiles(root, { 'views.ts': head + checks.join('\n') })
    expect(cli(root, 'types').status).toBe(0)
  })

  test.each(COMPILERS)('declares exactly the keys that each role gets, for %s', (compiler) => {
    // The fixtures misuse types on purpose, so only what is generated from them is judged.
    const { output } = tsc(
      compiler,
      root,
      ...(name === 'imports' ? ['-p', 'tsconfig.app.json', '--noEmit', '--strict'] : []),
    )
    expect({ ...CLEAN, output: output.match(/^(?!main\.| ).+/gm)?.join('\n') ?? '' }).toEqual(CLEAN)
  })
})
