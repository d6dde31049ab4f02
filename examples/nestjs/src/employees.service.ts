import { Injectable, NotFoundException } from '@nestjs/common'
import type { Employee } from './employee'

@Injectable()
export class EmployeesService {
  readonly all: Employee[] = [{ id: 1, name: 'Ada', income: 1000, passwordHash: 'hash' }]

  find(id: number): Employee {
    const employee = this.all.find((candidate) => candidate.id === id)
    if (!employee) throw new NotFoundException()
    return employee
  }
}
