import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { TypeOrmModule } from '@nestjs/typeorm';
import { Employee, Review } from './entities.js';
import { SignInGuard } from './guards.js';
import { StaffController } from './staff.controller.js';
import { StaffService } from './staff.service.js';

@Module({
  imports: [
    TypeOrmModule.forRoot({
      type: 'sqljs',
      entities: [Employee, Review],
      synchronize: true,
    }),
  ],
  controllers: [StaffController],
  providers: [StaffService, { provide: APP_GUARD, useClass: SignInGuard }],
})
export class StaffModule {}
