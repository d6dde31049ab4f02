import { type ReactNode, type SubmitEvent, useState } from 'react'
import { type Employee, Employees, type Role } from './employee'

const LABELS: Record<keyof Employee, string> = { name: 'Name', phone: 'Phone', income: 'Income' }

export function EmployeeForm({ employee, role }: { employee: Employee; role: Role }): ReactNode {
  const [patch, setPatch] = useState<object>()

  function save(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault()
    const values = [...event.currentTarget.querySelectorAll('input')].map((input) => [
      input.name,
      input.type === 'number' ? Number(input.value) : input.value,
    ])
    setPatch(Employees.accept(Object.fromEntries(values), role, 'update'))
  }

  return (
    <form onSubmit={save}>
      {Employees.fields(role).map((field) => (
        <label key={field}>
          {LABELS[field]}
          <input
            name={field}
            type={typeof employee[field] === 'number' ? 'number' : 'text'}
            defaultValue={employee[field]}
            disabled={!Employees.can(role, 'update', field)}
          />
        </label>
      ))}
      <button disabled={Employees.fields(role, 'update').length === 0}>Save</button>
      <output>{patch && JSON.stringify(patch)}</output>
    </form>
  )
}
