import {
  type CanActivate,
  type ExecutionContext,
  Injectable,
} from '@nestjs/common';
import type { Request } from 'express';
import { DataSource } from 'typeorm';
import { callerOf } from '../fieldtags/caller.js';
import { Employee } from './entities.js';

/** Stands in for your authentication: it believes the id in the `x-user` header. */
@Injectable()
export class SignInGuard implements CanActivate {
  constructor(private readonly database: DataSource) {}

  async canActivate(context: ExecutionContext) {
    const request = context
      .switchToHttp()
      .getRequest<Request & { user?: object }>();
    const id = Number(request.header('x-user'));
    const found =
      Number.isInteger(id) &&
      (await this.database.manager.findOneBy(Employee, { id }));
    if (found) request.user = { id, roles: [found.role] };
    return true;
  }
}

@Injectable()
export class AdminGuard implements CanActivate {
  canActivate(context: ExecutionContext) {
    return callerOf(context)?.roles.includes('admin') ?? false;
  }
}
