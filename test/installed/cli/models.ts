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
