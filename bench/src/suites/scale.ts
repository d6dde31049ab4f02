import { entityProject } from '../fixtures/entities.ts'
import { alternate, clearCache, worker, writeProject } from '../processes.ts'
import { type Cost, medianCost, ratio, type Result, type Section } from '../results.ts'
import { measure, twins } from './builds.ts'

const TENFOLD = { atMost: 10 }

/** With esbuild, since Vite alone runs out of 24 GiB at this size. The memory is that of the plugin's process. */
async function files(): Promise<Result[]> {
  const small = measure(await twins(5000), 'esbuild', ['expanded', 'dts'])
  const large = measure(await twins(50_000), 'esbuild', ['expanded', 'dts'])
  const what = '50,000 / 5,000 files'
  return [
    ratio(`${what}, time`, large.dts.time, small.dts.time, 'ms', TENFOLD),
    ratio(`${what}, time when expanded beforehand`, large.expanded.time, small.expanded.time, 'ms'),
    ratio(`${what}, peak memory`, large.dts.memory, small.dts.memory, 'MB', TENFOLD),
  ]
}

function entities(): Result[] {
  const roots = {
    few: writeProject('entities60', entityProject(60, 1, 'one file')),
    many: writeProject('entities600', entityProject(600, 1, 'one file')),
  }
  const samples = alternate(['few', 'many'], (side) => {
    clearCache(roots[side])
    return worker<Cost>('entities', roots[side])
  })
  const [few, many] = [medianCost(samples.few), medianCost(samples.many)]
  const builds = alternate(['few', 'many'], (side) => {
    clearCache(roots[side])
    return worker<Cost>('bundle', roots[side], 'esbuild', 'dts')
  })
  const [small, large] = [medianCost(builds.few), medianCost(builds.many)]
  return [
    ratio('600 / 60 entities, time', many.time, few.time, 'ms', TENFOLD),
    ratio('600 / 60 entities, peak memory', many.memory, few.memory, 'MB', TENFOLD),
    ratio(
      'The same as a build with the declaration file, time',
      large.time,
      small.time,
      'ms',
      TENFOLD,
    ),
    ratio('Its peak memory', large.memory, small.memory, 'MB', TENFOLD),
  ]
}

export async function scale(): Promise<Section> {
  return { title: 'Ten times the input', results: [...entities(), ...(await files())] }
}
