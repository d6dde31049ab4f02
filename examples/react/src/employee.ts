import { permissions } from 'fieldtags/macro'

export const ROLES = ['admin', 'user', 'guest'] as const
export type Role = (typeof ROLES)[number]

export interface Employee {
  /** @pex admin:rw,user:r,guest:r */
  name: string
  /** @pex admin:rw,user:rw */
  phone: string
  /** @pex admin:rw */
  income: number
}

export const Employees = permissions<Employee, Role>({ roles: ROLES })
