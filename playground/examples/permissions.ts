import { permissions } from 'fieldtags/macro'

// r = read, w = write. A role not named gets nothing.
interface Employee {
  id: number
  /** @pex user:r,admin:rw @json full_name */
  name: string
  /** @pex admin:rw */
  income: number
  /** @pex user:rw,admin:rw */
  address: Address
}

interface Address {
  /** @pex user:rw,admin:rw */
  city: string
  /** @pex admin:r */
  doorCode: string
}

// At build time, this call becomes plain functions.
const Employees = permissions<Employee>()

export function respond(employee: Employee, role: string) {
  return Employees.extract(employee, role)
}
