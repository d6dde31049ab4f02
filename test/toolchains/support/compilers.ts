import { mkdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { inject } from 'vitest'
import { APP } from '../../installed/hosts/support/app.ts'
import { REPO } from '../../support/scratch.ts'

const SECTIONS = readFileSync(join(REPO, 'docs/compilers.md'), 'utf8').split(/^## /m)

/** The files that a section of docs/compilers.md shows. */
export function shown(heading) {
  const section = SECTIONS.find((text) => text.startsWith(`${heading}\n`))
  const fences = [...section.matchAll(/^```\w+ title="(.+)"\n([^]*?)^```/gm)]
  return Object.fromEntries(fences.map(([, name, text]) => [name, text]))
}

export const installed = (path) => join(inject('home'), 'node_modules', path)

/** Gives a project another version of a package, which we install under an alias. */
export function use(root, name, alias) {
  mkdirSync(join(root, 'node_modules'), { recursive: true })
  rmSync(join(root, 'node_modules', name), { force: true })
  symlinkSync(installed(alias), join(root, 'node_modules', name))
  return root
}

export const tsconfig = (options = {}, more = {}) =>
  JSON.stringify({
    compilerOptions: {
      strict: true,
      module: 'nodenext',
      target: 'es2022',
      lib: ['es2022'],
      types: [],
      skipLibCheck: true,
      rootDir: 'src',
      outDir: 'dist',
      sourceMap: true,
      ...options,
    },
    include: ['src'],
    ...more,
  })

/** Checking all of @types/node would be most of each test's time. */
export const GLOBALS = {
  'src/globals.d.ts': `declare const console: { log(text: string): void }
declare const process: { argv: string[] }
declare function test(name: string, work: () => void): void
`,
}

/** The usual app, for a compiler that writes one file for each source. */
export const COMPILED_APP = {
  ...APP,
  ...GLOBALS,
  'tsconfig.json': tsconfig(),
  'src/main.ts': APP['src/main.ts'].replace('employee.ts', 'employee.js'),
}

/** Macros in the places where CommonJS output, elision and lowering could break them. */
export const HARD_APP = {
  ...GLOBALS,
  'package.json': '{ "name": "app", "private": true }',
  'src/owner.ts': `export const owns = (row: { id?: number }) => row.id === 1
export class Service {}
`,
  'src/note.ts': `/** @roles user,owner */
export interface Note {
  /** @pex user:r,owner:r */
  id: number
  /** @pex owner:r */
  text: string
}
`,
  'src/main.ts':
    `\uFEFFimport { accessors, permissions, ReadAll, structTags } from 'fieldtags/macro'
import * as ft from 'fieldtags/macro'
import { Note } from './note'
import { owns, Service } from './owner'

const seen: string[] = []
Object.assign(Reflect, {
  metadata: (key: string, value: unknown) => () => {
    if (key === 'design:paramtypes') seen.push(...(value as Function[]).map(({ name }) => name))
  },
})
const Injectable = (): ClassDecorator => () => {}
const tags = structTags<Note>()
type Field = keyof typeof tags

@Injectable()
export class Notes {
  /** @accessor getter,setter */
  #count = 1
  static {
    accessors()
  }
  constructor(readonly service: Service, readonly field: Field) {}
}

const rules = permissions<Note>({ derive: { owner: owns } })
const note = { id: 1, text: 'mine' }
const callers = { ReadAll }
console.log(
  JSON.stringify([
    rules.extract(note, { roles: ['user'] }),
    rules.extract({ ...note, id: 2 }, { roles: ['user'] }),
    callers.ReadAll === ft.ReadAll,
    new Notes(new Service(), 'id').getCount(),
    seen,
  ]),
)
`.replaceAll('\n', '\r\n'),
}

export const HARD_OPTIONS = {
  target: 'es2017',
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
}
export const HARD_PRINTED = '[{"id":1,"text":"mine"},{"id":2},true,1,["Service","String"]]\n'
