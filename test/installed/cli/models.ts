/** The project that the command is tried on. */
export const MODELS = {
  'src/car.ts': `export type Colour = 'red' | 'blue'
export enum Fuel { Petrol = 'petrol', Diesel = 'diesel' }

/** @accessor getter,setter */
export class Car {
  // json:"make" db:"car_make"
  make: string = ''
  colour: Colour = 'red'
  built: Date = new Date(0)
  /** @json vin,omitempty */
  private vin: string = 'V'
  /** @json - */
  mutex = { runExclusive: async <T>(work: () => T) => work() }

  drive(speed: number): void { void [speed, this.vin] }
}
export interface Bike {
  gears: number
}
`,
  'src/employee.ts': `/** @roles admin,user */
export interface Employee {
  /** @pex admin:rw,user:ru @json full_name */
  name: string
  /** @pex user:,admin:rw */
  income: number
  home: { city: string }
}
`,
  'src/api.ts': `import { permissions } from 'fieldtags/macro'
import type { Employee } from './employee.js'

export const Employees = permissions<Employee>()
`,
}

/** A project with inherited rules, and members that stay in. */
export const AUDITED = {
  'node_modules/orm/package.json': '{ "name": "orm", "types": "index.d.ts" }',
  'node_modules/orm/index.d.ts':
    'export declare class Model { dataValues: object; isNewRecord: boolean; save(): void }',
  'src/stamped.ts': `import { Model } from 'orm'

export class Stamped extends Model {
  /** @pex admin:r */
  created = 0
}
`,
  'src/account.ts': `import { permissions } from 'fieldtags/macro'
import { Stamped } from './stamped.js'

/** @roles admin,user @pex admin:rw,user:r */
export class Account extends Stamped {
  name = ''
  /** @pex admin:rw */
  iban = ''
  /** @pex admin:rw,user:r */
  get label(): string { return this.name }
  get short(): string { return this.iban }
}
export const Accounts = permissions<Account>()

export interface Draft {
  /** @pex admin:r */
  id: number
  author: Promise<Account>
  /** @json - */
  lock: Missing
}
`,
}
