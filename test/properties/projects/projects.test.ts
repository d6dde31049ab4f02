import { mkdirSync, rmSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { FieldtagsError } from '@fieldtags/core'
import { createProject } from '@fieldtags/core/node'
import fc from 'fast-check'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { REPO, scratch, writeFiles } from '../../support/scratch.ts'
import { CASES, SEED } from '../generate/dice.ts'
import { ProjectWriter } from './generate.ts'
import { compilerAnswer } from './reference.ts'

// A project costs about as much as a hundred cases of the other properties.
const PROJECTS = Number(process.env.FIELDTAGS_PROJECTS ?? Math.ceil(CASES / 100))

const projects = fc
  .noShrink(fc.noBias(fc.infiniteStream(fc.nat())))
  .map((numbers) => new ProjectWriter(() => numbers.next().value))

function link(root, links) {
  for (const [path, target] of Object.entries(links)) {
    mkdirSync(dirname(join(root, path)), { recursive: true })
    symlinkSync(target.startsWith('/') ? target : join(root, target), join(root, path), 'junction')
  }
}

/** The fields that come out for each role of a value that has them all, or the error of the build. */
function ourAnswer(root, { files, main }) {
  let edits
  try {
    edits = createProject({}, root).expand(files[main], join(root, main)).edits
  } catch (error) {
    if (error instanceof FieldtagsError) return error
    throw error
  }
  const { before, after = '' } = edits.find(({ kind }) => kind === 'expression')
  const model = new Function(`return ${before}${after}`)()
  const names = Object.values(files)
    .join()
    .match(/\b(?:own\d+|secret|twin)\b/g)
  const full = Object.fromEntries(names.map((name) => [name, 1]))
  const readBy = (role) =>
    Object.fromEntries(
      Object.entries(model.extract({ field0: full, field1: full }, role)).map(([name, value]) => [
        name,
        Object.keys(value).sort(),
      ]),
    )
  return { user: readBy('user'), admin: readBy('admin') }
}

test('whole projects have the fields and rules that the compiler sees', { timeout: 0 }, () => {
  // Below `alone` the compiler is only a version, so the fast way has to answer by itself.
  const base = scratch({
    'alone/node_modules/typescript/package.json': JSON.stringify({ version: ts.version }),
  })
  link(base, { 'helped/node_modules/typescript': join(REPO, 'node_modules/typescript') })
  const counts = { accepted: 0, fast: 0, errors: 0 }
  const features = new Set()

  function answerIn(folder, written, answer) {
    const root = join(base, folder, 'project')
    rmSync(root, { recursive: true, force: true })
    writeFiles(root, written.files)
    link(root, written.links)
    return answer(root, written)
  }

  const property = fc.property(projects, (written) => {
    const expected = answerIn('alone', written, compilerAnswer)
    fc.pre(expected !== undefined)
    counts.accepted++
    for (const feature of written.features) features.add(feature)

    let answer = ourAnswer(join(base, 'alone/project'), written)
    if (answer instanceof Error) answer = answerIn('helped', written, ourAnswer)
    else counts.fast++
    if (answer instanceof Error) counts.errors++
    else expect(answer).toEqual(expected)
  })
  fc.assert(property, { numRuns: PROJECTS, seed: SEED, includeErrorInReport: true })

  console.log(
    `Of ${counts.accepted} projects that the compiler accepts, the fast way answered ${counts.fast}, and ${counts.errors} gave an error.`,
  )
  expect(features.size).toBeGreaterThan(40)
  expect(counts.errors / counts.accepted).toBeLessThan(0.02)
})
