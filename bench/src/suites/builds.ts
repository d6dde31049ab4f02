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

/**
 * `expanded` has the very code that the plugin gives, and `apart` that of `transform`, with a copy of the routines in each file.
 * `plugin` writes no declaration file, and `dts` does. `again` must follow `dts`, and finds what that left.
 */
type Mode = 'expanded' | 'apart' | 'plugin' | 'dts' | 'again'

/** Puts what the plugin makes of a project's files in their place, and its shared modules beside them. */
async function expandInPlace(root: string): Promise<void> {
  const { build } = await import('vite')
  const { default: fieldtags } = await import('fieldtags/vite')
  const input = macroFilesIn(root).map(({ path }) => path)
  const written = new Map<string, string>()
  const copy = (code: string, id: string): void =>
    void written.set(
      id.startsWith('\0') ? join(root, 'src', id.slice(1)) : id,
      code.replaceAll('"./fieldtags.shared.', '"@/fieldtags.shared.'),
    )
  await build({
    root,
    configFile: false,
    logLevel: 'error',
    plugins: [
      fieldtags({ dts: false, cache: false }),
      {
        name: 'copy',
        enforce: 'pre',
        transform: { filter: { id: /\.ts$|\.shared\./ }, handler: copy },
      },
    ],
    build: { write: false, ssr: true, rolldownOptions: { input } },
  })
  for (const [path, code] of written) writeFileSync(path, code)
}

/** A project, and the same one with its macros expanded beforehand. */
export async function twins(count: number, withApart = false): Promise<(mode: Mode) => string> {
  const copy = (name: string): string => writeProject(name + count, generatedProject(count))
  const [source, expanded, apart] = [copy('source'), copy('expanded'), withApart && copy('apart')]
  await expandInPlace(expanded)
  for (const { path, text } of apart ? macroFilesIn(apart) : [])
    writeFileSync(path, (await transform(text, path, { cache: false }))!.code)
  return (mode) => (mode === 'expanded' ? expanded : (mode === 'apart' && apart) || source)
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
    const build = worker<Build>(
      'bundle',
      root,
      bundler,
      mode === 'again' ? 'dts' : mode === 'apart' ? 'expanded' : mode,
    )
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
  const rootOf = await twins(5000, true)
  const vite = measure(rootOf, 'vite', ['expanded', 'apart', 'plugin', 'dts', 'again'])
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
      over('Vite, cold, against the output of `transform`', vite.dts, vite.apart),
      over('Vite, the second time, against the same', vite.again, vite.apart),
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
