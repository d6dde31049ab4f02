/** @roles admin,user */
export class Employee {
  /** @pex admin:r,user:r */
  id!: number
  /** @pex admin:rw,user:rw @json full_name */
  name!: string
  /** @pex admin:rw */
  income!: number
  /** @json - */
  passwordHash!: string
}
