import assert from 'node:assert/strict'
import { rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { transform } from 'fieldtags'
import { generatedProject, macroFilesIn } from '../fixtures/projects.ts'
import { alternate, clearCache, worker, writeProject } from '../processes.ts'
import { type Cost, medianCost, ratio, type Result, type Section, short } from '../results.ts'

export const BUNDLERS = { vite: 'Vite', webpack: 'webpack', esbuild: 'esbuild' }

export interface Build extends Cost {
  /** The path of what was built. */
  bundle: string
}

/** `plugin` writes no declaration file, and `dts` does. `again` must follow `dts`, and finds what that left. */
type Mode = 'expanded' | 'plugin' | 'dts' | 'again'

/** A project, and the same one with its macros expanded beforehand. */
export async function twins(count: number): Promise<(mode: Mode) => string> {
  const source = writeProject(`source${count}`, generatedProject(count))
  const expanded = writeProject(`expanded${count}`, generatedProject(count))
  for (const { path, text } of macroFilesIn(expanded))
    writeFileSync(path, (await transform(text, path, { cache: false }))!.code)
  return (mode) => (mode === 'expanded' ? expanded : source)
}

export function measure<Chosen extends Mode>(
  rootOf: (mode: Mode) => string,
  bundler: string,
  modes: Chosen[],
): Record<Chosen, Cost> {
  // The plugin may lay its code out in another way than `transform`, so the bundles are run to compare them.
  const behaviours = new Map<Mode, string>()
  const samples = alternate(modes, (mode) => {
    const root = rootOf(mode)
    if (mode !== 'again') {
      rmSync(join(root, 'src/fieldtags.d.ts'), { force: true })
      clearCache(root)
    }
    const build = worker<Build>('bundle', root, bundler, mode === 'again' ? 'dts' : mode)
    if (!behaviours.has(mode)) behaviours.set(mode, worker('behaviour', build.bundle))
    assert.equal(new Set(behaviours.values()).size, 1, `${bundler}'s bundles behave differently.`)
    return build
  })
  return Object.fromEntries(modes.map((mode) => [mode, medianCost(samples[mode])])) as Record<
    Chosen,
    Cost
  >
}

export async function builds(): Promise<Section> {
  const rootOf = await twins(5000)
  const vite = measure(rootOf, 'vite', ['expanded', 'plugin', 'dts', 'again'])
  const over = (what: string, side: Cost, expanded: Cost, atMost?: number): Result =>
    ratio(what, side.time, expanded.time, 'ms', atMost ? { atMost } : undefined)
  const others = (['webpack', 'esbuild'] as const).flatMap((bundler) => {
    const { expanded, dts, again } = measure(rootOf, bundler, ['expanded', 'dts', 'again'])
    return [
      over(`${BUNDLERS[bundler]}, cold`, dts, expanded),
      over(`${BUNDLERS[bundler]}, the second time`, again, expanded),
    ]
  })
  return {
    title: 'Builds of 5,000 files: with the plugin and the declaration file / expanded beforehand',
    results: [
      over('Vite, cold', vite.dts, vite.expanded, 1.25),
      over('Vite, the second time', vite.again, vite.expanded, 1.1),
      over('Vite, cold, with `dts: false`', vite.plugin, vite.expanded),
      {
        what: 'Vite, peak memory that the plugin adds',
        figures: `${short(vite.dts.memory)} − ${short(vite.expanded.memory)} MB`,
        value: vite.dts.memory - vite.expanded.memory,
        unit: ' MB',
      },
      ...others,
    ],
  }
}
