import {
  BadRequestException,
  Body,
  Controller,
  Get,
  Param,
  ParseIntPipe,
  Patch,
} from '@nestjs/common'
import { permissions } from 'fieldtags/macro'
import type { Employee } from './employee'
import { EmployeesService } from './employees.service'
import { FilteredBy } from './permissions.interceptor'
import { Role } from './role'

const Employees = permissions<Employee, string>()

@Controller('employees')
@FilteredBy(Employees)
export class EmployeesController {
  // Nest finds the service by the metadata that TypeScript emits for this parameter.
  constructor(private readonly employees: EmployeesService) {}

  @Get()
  list(): Employee[] {
    return this.employees.all
  }

  @Patch(':id')
  update(
    @Param('id', ParseIntPipe) id: number,
    @Body() body: unknown,
    @Role() role: string | undefined,
  ): Employee {
    const current = this.employees.find(id)
    try {
      return Object.assign(current, Employees.accept(body, role, 'update', { current }))
    } catch (error) {
      const { code, message } = error as Error & { code?: string }
      throw code === 'FIELD_SHAPE' ? new BadRequestException(message) : error
    }
  }
}
