/** A small program that uses all three macros, with a type from another file. */
export const APP = {
  'tsconfig.json': JSON.stringify({
    compilerOptions: { strict: true, target: 'es2022', module: 'preserve', noEmit: true },
    include: ['src'],
  }),
  'src/employee.ts': `export interface Person {
  /** @pex user:r,admin:rw */
  id: number
  /** @pex user:r,admin:rw @json full_name */
  name: string
}

/** @roles admin,user */
export interface Employee extends Person {
  /** @pex user:,admin:rw */
  income: number
}
`,
  'src/main.ts': `import { accessors, permissions, structTags } from 'fieldtags/macro'
import type { Employee } from './employee.ts'

export class Account {
  /** @accessor getter */
  #owner: string = 'Åda'
  static {
    accessors()
  }
}

const Employees = permissions<Employee>()
const ada: Employee = { id: 1, name: 'Ada', income: 1000 }

console.log(
  JSON.stringify({
    user: Employees.extract(ada, 'user'),
    admin: Employees.extract(ada, 'admin'),
    owner: new Account().getOwner(),
    wireName: structTags<Employee>().name.json,
  }),
)
if (process.argv.includes('fail')) throw new Error('below the macros')
`,
}

export const PRINTED = {
  user: { id: 1, full_name: 'Ada' },
  admin: { id: 1, full_name: 'Ada', income: 1000 },
  owner: 'Åda',
  wireName: 'full_name',
}

export const THROWING_LINE = APP['src/main.ts'].split('\n').length - 1

const changed = (name, from, to) => ({ [name]: APP[name].replace(from, to) })

/** Each with the code, file and line that its error must name. */
export const BAD_INPUT = {
  'a malformed tag': {
    files: changed('src/employee.ts', 'user:,admin:rw', 'user:,admin:rwx'),
    code: 'malformed-tag',
    place: 'src/employee.ts:10:',
  },
  'an unknown role': {
    files: changed('src/employee.ts', 'user:,admin:rw', 'user:,admn:rw'),
    code: 'unknown-role',
    place: 'src/employee.ts:10:',
  },
  'an unresolved type': {
    files: changed('src/employee.ts', 'income: number', 'income: Money'),
    code: 'unresolved-type',
    place: 'src/employee.ts:11:',
  },
  'a macro used as a value': {
    files: changed('src/main.ts', 'const ada', 'const alias = permissions\nconst ada'),
    code: 'macro-misuse',
    place: 'src/main.ts:13:',
  },
  'a syntax error': {
    files: changed('src/employee.ts', '}\n\n', '}\ntype Broken = = number\n'),
    code: 'syntax-error',
    place: 'src/employee.ts:7:',
  },
}
