import { permissions } from 'fieldtags/macro'

interface Person {
  /** @access rpr-r- */
  id: number
  /** @pex admin:rw,user:rw,guest:r @json full_name */
  name: string
}

export interface Employee extends Person {
  /** @pex admin:rw,user:rw */
  email: string
  /** @pex admin:rw */
  income: number
  /** @pex *: */
  passwordHash: string
}

export const Employees = permissions<Employee>()
