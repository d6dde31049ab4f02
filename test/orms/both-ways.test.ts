import { join } from 'node:path'
import { Resolvers } from '@fieldtags/core/expand/calls'
import { structInfoValue } from '@fieldtags/core/expand/literals'
import { planCall } from '@fieldtags/core/expand/permissions'
import { compilersPlan, differences, isUsable } from '@fieldtags/core/expand/second-opinion'
import { callsIn } from '@fieldtags/core/expand/survey'
import { createProject } from '@fieldtags/core/node'
import { Subjects } from '@fieldtags/core/resolve/inferred/subject'
import { describe, expect, test } from 'vitest'
import { fixtures } from '../support/fixtures.ts'
import { COMPILERS, projectWith } from './support/projects.ts'

/** What a shape takes, beside its fields and rules. `undefined` is left out, since an optional field adds it. */
function slots({ primitives, opaques, nullable, free, list, set, map, object }) {
  const wide = primitives.filter(({ literal }) => literal === undefined).map(({ name }) => name)
  const literals = primitives.filter(({ name }) => !wide.includes(name) && name !== 'boolean')
  return JSON.stringify([
    [...new Set(primitives.map(({ name }) => name))].sort(),
    [...new Set(literals.map(({ literal }) => literal))].sort(),
    [...new Set(opaques.map(({ check }) => check))].sort(),
    nullable,
    free,
    list?.elements.map(({ optional }) => optional),
    !!set,
    !!map,
    object?.fields
      ?.filter(isUsable)
      .map(
        ({ name, optional, unwritable }) => `${name}${optional ? '?' : ''}${unwritable ? '!' : ''}`,
      )
      .sort(),
  ])
}

function compared(call) {
  const problems = []
  if (call.macro === 'permissions') {
    const found = differences(planCall(call, []).root, compilersPlan(call, problems).root, slots)
    return [
      ...found,
      ...problems.map(({ message }) => message).filter((text) => !ownWarnings(call).includes(text)),
    ]
  }
  if (call.type.kind === 'tuple') return []
  const { resolver, subject } = call
  const type = resolver.refs.of(Subjects.of(resolver).ask(subject.place), subject.place)
  const model = (one) => JSON.stringify(structInfoValue(one, []))
  const [ours, theirs] = [model(call), model({ ...call, subject: { ...subject, type } })]
  return ours === theirs ? [] : [ours, theirs]
}

function ownWarnings(call) {
  const problems = []
  planCall(call, problems)
  return problems.map(({ message }) => message)
}

describe.each(COMPILERS)('under %s', (compiler) => {
  test.each(fixtures('run'))('$name has the same model by both ways', ({ files, main }) => {
    const root = projectWith(compiler, files)
    const project = createProject({}, root)
    const found = project.inspect(join(root, main), (workspace) => {
      const calls = callsIn(workspace, new Resolvers(workspace), [])
      expect(calls.length).toBeGreaterThan(0)
      return calls.flatMap((call) =>
        compared(call).map(
          (text) =>
            `${workspace.entry.text.slice(call.place.start, call.place.end).slice(0, 50)}: ${text}`,
        ),
      )
    })
    project.close()
    expect(found).toEqual([])
  })
})
