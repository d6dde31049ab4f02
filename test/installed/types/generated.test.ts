import { expect, test } from 'vitest'
import { CLEAN, COMPILERS, tsc, tsconfig } from '../../support/compilers.ts'
import { cli, userProject } from '../../support/installed.ts'
import { MODELS } from '../cli/models.ts'

const STRICTEST = {
  lib: ['es2022', 'dom'],
  noUnusedLocals: true,
  noUnusedParameters: true,
  noImplicitReturns: true,
  noUncheckedIndexedAccess: true,
  noFallthroughCasesInSwitch: true,
  verbatimModuleSyntax: true,
}

const FILES = {
  'src/shapes.ts': `import type { Employee } from './employee.js'
export interface Everything {
  /** @json ,omitempty @pex admin:rw */
  byId: Map<string, Employee[]>
  team: Set<Employee>
  pair: [Employee, string?]
  notes: { known: Date; [key: string]: unknown }
  pay: { kind: 'a'; a: bigint } | { kind: 'b'; b: URL | string }
  constructor?: Everything
}
export interface Wide {
  /** @pex admin:r */
  ${Array.from({ length: 40 }, (_, n) => `field${n}?: string`).join('; ')}
}
export type Wides = Wide[]
/** @accessor getter,setter */
export interface Box<Item extends Employee> {
  item: Item
}`,
  'src/use.ts': `import { getColour, setMake } from './car_accessor.js'
import { CarMakeJson } from './car_structtags.js'
import { EmployeePermissions, type EmployeeViews, ReadAll } from './employee_permissions.js'
import type { Employee } from './employee.js'
declare const ada: Employee
export const seen: EmployeeViews['user'] = EmployeePermissions.extract(ada, 'user')
export const typed: [string, number, 'make', Promise<'red' | 'blue'>] = [seen.full_name, EmployeePermissions.extract(ada, ReadAll).income, CarMakeJson, getColour(null)]
// @ts-expect-error a hidden field
EmployeePermissions.extract(ada, 'user').income
// @ts-expect-error a misspelt role
EmployeePermissions.extract(ada, 'usr')
// @ts-expect-error a setter's wrong argument
setMake(null, 1)`,
}

test.each(COMPILERS)('generated files have exact types, and pass the strictest %s', (compiler) => {
  const root = userProject({
    ...MODELS,
    ...FILES,
    'tsconfig.json': tsconfig('nodenext', STRICTEST),
  })
  for (const command of [
    'tags --type Car',
    'accessors --type Car --json --lock mutex',
    'accessors --type Box --immutable',
    'permissions --type Employee,Everything,Wide',
    'permissions --type Wides',
  ]) {
    expect(cli(root, 'generate', ...command.split(' ')).output).toMatch(/^wrote/)
  }
  expect(tsc(compiler, root)).toEqual(CLEAN)
})
