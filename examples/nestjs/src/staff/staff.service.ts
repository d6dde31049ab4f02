import {
  Injectable,
  NotFoundException,
  type OnModuleInit,
} from '@nestjs/common';
import { DataSource } from 'typeorm';
import { Employee, Review } from './entities.js';

@Injectable()
export class StaffService implements OnModuleInit {
  constructor(private readonly database: DataSource) {}

  async onModuleInit() {
    await this.save({
      name: 'Grace',
      phone: null,
      income: 3000,
      role: 'admin',
    });
    await this.save({
      name: 'Ada',
      phone: '555 0100',
      income: 2000,
      role: 'user',
    });
    await this.save({
      name: 'Alan',
      phone: '555 0101',
      income: 1000,
      role: 'user',
    });
    await this.database.manager.save(Review, {
      employeeId: 2,
      verdict: 'Ahead of her time',
    });
  }

  employees() {
    return this.database.manager.find(Employee);
  }

  async employee(id: number) {
    const found = await this.database.manager.findOne(Employee, {
      where: { id },
      relations: { reviews: true },
    });
    if (!found) throw new NotFoundException();
    return found;
  }

  reviews() {
    return this.database.manager.find(Review, {
      relations: { employee: true },
    });
  }

  save(employee: Partial<Employee>) {
    return this.database.manager.save(Employee, employee);
  }
}
