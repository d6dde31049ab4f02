import assert from 'node:assert/strict'
import { generatedProject, macroFilesIn, realProject } from '../fixtures/projects.ts'
import { alternate, worker, writeProject } from '../processes.ts'
import { median, ratio, type Section } from '../results.ts'

interface Sample {
  cold: number
  warm: number
  digest: string
}

export function expand(): Section {
  const projects = {
    'model files': writeProject('models', generatedProject(200, 1)),
    'real files': writeProject('real', realProject()),
  }
  const results = Object.entries(projects).flatMap(([kind, root]) => {
    const samples = alternate(['swc', 'babel', 'macro'], (side) =>
      worker<Sample>('expand', root, side),
    )
    assert.equal(
      new Set(Object.values(samples).map(([first]) => first!.digest)).size,
      1,
      'The sides give different code.',
    )
    return (['cold', 'warm'] as const).flatMap((state) => {
      const time = (side: keyof typeof samples): number =>
        median(samples[side].map((sample) => sample[state]))
      const cold = state === 'cold'
      const work = `${macroFilesIn(root).length} ${kind}, ${state}`
      return [
        ratio(
          `Babel macro / SWC, ${work}`,
          time('macro'),
          time('swc'),
          'ms',
          cold ? { atLeast: 6 } : undefined,
        ),
        ratio(
          `\`engine: 'babel'\` / SWC, ${work}`,
          time('babel'),
          time('swc'),
          'ms',
          cold ? undefined : { atLeast: 1.2 },
        ),
      ]
    })
  })
  return { title: 'Expanding', results }
}
