// The folder `fieldtags` is the one that `init` writes.
import { ConflictException, Controller, Get, Patch, Post as PostRoute } from '@nestjs/common'
import { InjectRepository } from '@nestjs/typeorm'
import { permissions } from 'fieldtags/macro'
import type { Repository } from 'typeorm'
import { Post, User } from '../models/typeorm'
import { Accept, Merge } from './fieldtags/body.pipe'
import { Returns, Unfiltered } from './fieldtags/rules.interceptor'
import { UsersService } from './users.service'

const Users = permissions<User>()
const Posts = permissions<Post>()

@Controller('covered')
@Returns(Users)
export class CoveredController {
  constructor(private readonly users: UsersService) {}

  @Get()
  list() {
    return this.users.list()
  }

  // `@Returns` doesn't see exceptions.
  @PostRoute()
  async taken() {
    throw new ConflictException(await this.users.find(1)) // finds unfiltered-read passwordHash
  }
}

@Controller('mixed')
export class MixedController {
  constructor(
    private readonly users: UsersService,
    @InjectRepository(Post) private readonly posts: Repository<Post>,
  ) {}

  @Get('covered')
  @Returns(Users)
  covered() {
    return this.users.find(1)
  }

  @Get('as-it-is')
  @Unfiltered('response')
  asItIs() {
    return this.users.find(1) // finds unfiltered-read passwordHash
  }

  @PostRoute()
  async create(@Accept(Posts) body: Post) {
    await this.posts.save(body)
  }

  @Patch()
  async update(@Merge(Posts) merge: Merge<Post>) {
    await this.posts.save(merge(await this.posts.findOneByOrFail({ id: 1 })))
  }
}
