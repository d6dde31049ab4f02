import assert from 'node:assert/strict'
import { rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { transform } from 'fieldtags'
import { generatedProject, macroFilesIn } from '../fixtures/projects.ts'
import { alternate, worker, writeProject } from '../processes.ts'
import { median, ratio, type Result, type Section, short } from '../results.ts'

type Mode = 'expanded' | 'plugin' | 'dts'
type Figures = Record<Mode, { time: number; memory: number }>

/** A project, and the same one with its macros expanded beforehand. */
async function twins(count: number): Promise<(mode: Mode) => string> {
  const source = writeProject(`source${count}`, generatedProject(count))
  const expanded = writeProject(`expanded${count}`, generatedProject(count))
  for (const { path, text } of macroFilesIn(expanded))
    writeFileSync(path, (await transform(text, path))!.code)
  return (mode) => (mode === 'expanded' ? expanded : source)
}

function measure(
  rootOf: (mode: Mode) => string,
  bundler: string,
  rounds: number,
  modes: Mode[],
): Figures {
  const samples = alternate(rounds, modes, (mode) => {
    rmSync(join(rootOf(mode), 'src/fieldtags.d.ts'), { force: true })
    return worker<{ time: number; memory: number; digest: string }>(
      'bundle',
      rootOf(mode),
      bundler,
      mode,
    )
  })
  assert.equal(
    new Set(modes.map((mode) => samples[mode][0]!.digest)).size,
    1,
    `${bundler} gives different bundles.`,
  )
  const middle = (mode: Mode): Figures[Mode] => ({
    time: median(samples[mode].map(({ time }) => time)),
    memory: median(samples[mode].map(({ memory }) => memory)),
  })
  return Object.fromEntries(modes.map((mode) => [mode, middle(mode)])) as Figures
}

export async function builds(): Promise<Section> {
  const rootOf = await twins(5000)
  const results = Object.entries({ vite: 'Vite', webpack: 'webpack', esbuild: 'esbuild' }).flatMap(
    ([bundler, name]): Result[] => {
      const { expanded, plugin, dts } = measure(rootOf, bundler, bundler === 'webpack' ? 3 : 5, [
        'expanded',
        'plugin',
        'dts',
      ])
      const vite = bundler === 'vite'
      const added: Result = {
        what: 'Vite, peak memory that the plugin adds',
        figures: `${short(dts.memory)} − ${short(expanded.memory)} MB`,
        value: dts.memory - expanded.memory,
        unit: ' MB',
        target: { atMost: 150 },
      }
      return [
        ratio(
          `${name}, with the plugin / expanded beforehand`,
          plugin.time,
          expanded.time,
          'ms',
          vite ? { atMost: 1.3 } : undefined,
        ),
        ratio(`${name}, also writing the declaration file`, dts.time, expanded.time, 'ms'),
        ...(vite ? [added] : []),
      ]
    },
  )
  return { title: 'Cold builds of 5,000 files', results }
}

/** With esbuild, since Vite alone runs out of 24 GiB at this size. The memory is that of the plugin's process. */
export async function scale(): Promise<Section> {
  const small = measure(await twins(5000), 'esbuild', 3, ['expanded', 'dts'])
  const large = measure(await twins(50_000), 'esbuild', 1, ['expanded', 'dts'])
  return {
    title: 'esbuild at 50,000 files / at 5,000',
    results: [
      ratio(
        'Time, with the plugin and the declaration file',
        large.dts.time,
        small.dts.time,
        'ms',
        { atMost: 10 },
      ),
      ratio('Time, expanded beforehand', large.expanded.time, small.expanded.time, 'ms'),
      ratio("Peak memory of the plugin's process", large.dts.memory, small.dts.memory, 'MB', {
        atMost: 10,
      }),
    ],
  }
}
