import { mkdirSync, rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { createProject, readText } from '@fieldtags/core/node'
import { stillHold } from '@fieldtags/core/node/compiler/outdated'
import { expect, onTestFinished, test } from 'vitest'
import { REPO, scratch, writeFiles } from '../support/scratch.ts'

const MAIN = "import { a } from './a'\nexport const main = a"

/** A project, and a way to ask its compiler for the type of a file's last constant, after a refresh. */
function setUp() {
  const root = scratch({
    'tsconfig.json': '{ "compilerOptions": { "module": "preserve", "lib": ["es5"], "types": [] } }',
    'main.ts': MAIN,
    'a/index.ts': "export const a = 'first'",
    'b.ts': "export const b = 'other'",
  })
  mkdirSync(join(root, 'node_modules'))
  symlinkSync(join(REPO, 'node_modules/typescript'), join(root, 'node_modules/typescript'))
  const project = createProject({ cache: false }, root)
  onTestFinished(() => project.close())
  const ask = (name: string, text = readText(join(root, name))) => {
    const path = join(root, name)
    project.refresh()
    const compiler = project.host.compilers.programFor({ path, text }, [
      join(root, 'tsconfig.json'),
    ])
    const [declaration] = compiler.file(path).statements.at(-1).declarationList.declarations
    return {
      type: compiler.textOf(compiler.typeAt(declaration.name)),
      isRevised: compiler.verifiedAt !== undefined,
      reads: compiler.readsFor(path),
    }
  }
  expect(ask('main.ts')).toMatchObject({ type: '"first"', isRevised: false })
  return { root, ask }
}

test('after an edit the program is revised, and still notes all that it rests on', () => {
  const { root, ask } = setUp()
  writeFiles(root, { 'a/index.ts': "export { b as a } from '../b'" })
  const { reads, ...answer } = ask('main.ts')
  expect(answer).toEqual({ type: '"other"', isRevised: true })
  expect(stillHold(reads)).toBe(true)
  writeFiles(root, { 'main.ts': `${MAIN}\n` })
  expect(stillHold(reads)).toBe(false)
})

test('a new file that takes an import over, and its removal, make a new program', () => {
  const { root, ask } = setUp()
  writeFiles(root, { 'a.ts': "export const a = 'nearer'" })
  expect(ask('main.ts', `${MAIN} `)).toMatchObject({ type: '"nearer"', isRevised: false })
  rmSync(join(root, 'a.ts'))
  expect(ask('main.ts', `${MAIN}  `).type).toBe('"first"')
})

test("an editor's text counts until the next refresh", () => {
  const { ask } = setUp()
  expect(ask('a/index.ts', "export const a = 'unsaved'")).toMatchObject({
    type: '"unsaved"',
    isRevised: true,
  })
  expect(ask('main.ts').type).toBe('"first"')
})
