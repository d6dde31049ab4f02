import { FEATURES, FILES, findingsOf, routedApp } from '../fixtures/routes.ts'
import { alternate, clearCache, worker } from '../processes.ts'
import { type Cost, median, medianCost, ratio, type Section, short } from '../results.ts'
import { typeCheck, writeTypedProject } from '../typed-projects.ts'

/** A search that skipped routes would be fast too, so the findings are counted. */
function check(root: string, routesInFile: number): Cost {
  clearCache(root)
  const start = performance.now()
  const { findings, memory } = worker<{ findings: number; memory: number }>('check', root)
  if (findings !== findingsOf(routesInFile))
    throw new Error(`Expected ${findingsOf(routesInFile)} findings, and got ${findings}`)
  return { time: performance.now() - start, memory }
}

export function exits(): Section {
  const root = writeTypedProject('routes', routedApp(1))
  const tenfold = writeTypedProject('routes-tenfold', routedApp(10))
  const sides = {
    check: () => check(root, 1),
    tsc: () => typeCheck(root),
    tenfold: () => check(tenfold, 10),
  }
  const samples = alternate(['check', 'tsc', 'tenfold'], (side) => sides[side]())
  const { lint } = alternate(['lint'], () => {
    clearCache(root)
    return worker<{ first: number; edited: number }>('lint', root)
  })
  const { time, memory } = medianCost(samples.check)
  return {
    title: `Finding unfiltered exits: ${FEATURES} routes in ${short(FILES)} files`,
    results: [
      ratio('TypeScript 6, `check` / `tsc --noEmit`', time, medianCost(samples.tsc).time, 'ms', {
        atMost: 2,
      }),
      {
        what: 'Peak memory of `check`',
        figures: `${short(memory)} MB`,
        value: memory,
        unit: ' MB',
        target: { atMost: 1500 },
      },
      ratio('Ten times the routes', medianCost(samples.tenfold).time, time, 'ms', { atMost: 12 }),
      ratio(
        'Linting a file after an edit / the first time',
        median(lint.map(({ edited }) => edited)),
        median(lint.map(({ first }) => first)),
        'ms',
        { atMost: 0.1 },
      ),
    ],
  }
}
