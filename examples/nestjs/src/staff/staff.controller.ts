import {
  Controller,
  Get,
  Param,
  ParseIntPipe,
  Patch,
  Post,
  UseGuards,
} from '@nestjs/common';
import {
  ApiBody,
  ApiCreatedResponse,
  ApiOkResponse,
  getSchemaPath,
} from '@nestjs/swagger';
import type { Accepted } from 'fieldtags/macro';
import { Accept, Merge } from '../fieldtags/body.pipe.js';
import { Returns } from '../fieldtags/rules.interceptor.js';
import { type Employee, Employees, Reviews } from './entities.js';
import { AdminGuard } from './guards.js';
import { StaffService } from './staff.service.js';

// Each role's document says what these names stand for.
const one = (name: string) => ({ schema: { $ref: getSchemaPath(name) } });
const many = (name: string) => ({
  schema: { type: 'array' as const, items: one(name).schema },
});

@Controller()
@Returns(Employees)
export class StaffController {
  constructor(private readonly staff: StaffService) {}

  @Get('employees')
  @ApiOkResponse(many('Employee'))
  list() {
    return this.staff.employees();
  }

  @Get('employees/:id')
  @ApiOkResponse(one('Employee'))
  show(@Param('id', ParseIntPipe) id: number) {
    return this.staff.employee(id);
  }

  // Tags decide about fields. Who may add a row at all is a guard's job.
  @Post('employees')
  @UseGuards(AdminGuard)
  @ApiBody(one('NewEmployee'))
  @ApiCreatedResponse(one('Employee'))
  create(@Accept(Employees) body: Accepted<Employee, 'admin', 'create'>) {
    return this.staff.save(body);
  }

  @Patch('employees/:id')
  @ApiBody(one('EmployeeChanges'))
  @ApiOkResponse(one('Employee'))
  async update(
    @Param('id', ParseIntPipe) id: number,
    @Merge(Employees) merge: Merge<Employee>,
  ) {
    return this.staff.save(merge(await this.staff.employee(id)));
  }

  @Get('reviews')
  @Returns(Reviews)
  @ApiOkResponse(many('Review'))
  reviews() {
    return this.staff.reviews();
  }
}
