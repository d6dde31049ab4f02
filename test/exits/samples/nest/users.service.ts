import { Injectable, NotFoundException } from '@nestjs/common'
import { InjectRepository } from '@nestjs/typeorm'
import type { Repository } from 'typeorm'
import { User } from '../models/typeorm'

@Injectable()
export class UsersService {
  constructor(@InjectRepository(User) private readonly users: Repository<User>) {}

  list() {
    return this.users.find()
  }

  async find(id: number): Promise<User> {
    const user = await this.users.findOneBy({ id })
    if (!user) throw new NotFoundException()
    return user
  }

  profiles(): Promise<User[]> {
    return this.users.find({ select: { id: true, name: true } })
  }
}
