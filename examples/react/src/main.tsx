import { type ReactNode, useState } from 'react'
import { createRoot } from 'react-dom/client'
import { type Employee, type Role, ROLES } from './employee'
import { EmployeeForm } from './EmployeeForm'
import './style.css'

const ada: Employee = { name: 'Ada Lovelace', phone: '555 0100', income: 1000 }

function App(): ReactNode {
  const [role, setRole] = useState<Role>('user')
  return (
    <main>
      <h1>Employee</h1>
      <label>
        View as
        <select value={role} onChange={(event) => setRole(event.target.value as Role)}>
          {ROLES.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      </label>
      <EmployeeForm key={role} employee={ada} role={role} />
    </main>
  )
}

createRoot(document.getElementById('root')!).render(<App />)
