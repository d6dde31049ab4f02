import { Body, Controller, Get, Patch } from '@nestjs/common'
import { Exclude } from 'class-transformer'
import {
  OmittedDto,
  PartialPostDto,
  PickedDto,
  SwaggerOmittedDto,
  SwaggerPickedDto,
  TitleDto,
} from '../nest/dtos'
import { PostsService } from '../nest/posts.service'
import { UsersService } from '../nest/users.service'

class Member {
  name = ''

  /** @pex admin:rw */
  @Exclude()
  passwordHash = ''

  constructor(fields: Partial<Member>) {
    Object.assign(this, fields)
  }
}

@Controller('members')
export class MembersController {
  constructor(
    private readonly users: UsersService,
    private readonly posts: PostsService,
  ) {}

  @Get('excluded')
  async excluded() {
    return new Member(await this.users.find(1))
  }

  @Get('not-excluded')
  notExcluded() {
    return this.users.find(1) // finds unfiltered-read passwordHash
  }

  @Patch('title')
  title(@Body() body: TitleDto) {
    return this.posts.update(1, body)
  }

  @Patch('picked')
  picked(@Body() body: PickedDto) {
    return this.posts.update(1, body)
  }

  @Patch('omitted')
  omitted(@Body() body: OmittedDto) {
    return this.posts.update(1, body)
  }

  @Patch('swagger-picked')
  swaggerPicked(@Body() body: SwaggerPickedDto) {
    return this.posts.update(1, body)
  }

  @Patch('partial')
  partial(@Body() body: PartialPostDto) {
    return this.posts.update(1, body) // finds unfiltered-write pinned
  }

  @Patch('another-omitted')
  anotherOmitted(@Body() body: SwaggerOmittedDto) {
    return this.posts.update(1, body) // finds unfiltered-write pinned
  }

  // The pipe finds no class for these, and lets all through.
  @Patch('utility-type')
  utilityType(@Body() body: Partial<TitleDto>) {
    return this.posts.update(1, body) // finds unfiltered-write pinned
  }

  @Patch('literal-type')
  literalType(@Body() body: { title: string }) {
    return this.posts.update(1, body) // finds unfiltered-write pinned
  }
}
