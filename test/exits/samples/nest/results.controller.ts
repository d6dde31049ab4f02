import {
  ConflictException,
  Controller,
  createParamDecorator,
  Get,
  HttpException,
  Param,
  Post,
  Res,
  Sse,
} from '@nestjs/common'
import { ApiOkResponse, ApiProperty } from '@nestjs/swagger'
import type { Response } from 'express'
import { from, map } from 'rxjs'
import type { User } from '../models/typeorm'
import { UsersService } from './users.service'

class ProfileDto {
  @ApiProperty() id!: number
  @ApiProperty() name!: string
}

const CurrentUser = createParamDecorator(
  (_data, context) => context.switchToHttp().getRequest().user,
)

@Controller('users')
export class UsersController {
  constructor(private readonly users: UsersService) {}

  @Get()
  list() {
    return this.users.list() // finds unfiltered-read passwordHash as [].passwordHash
  }

  @Post(':id')
  async touch(@Param('id') id: number) {
    return { user: await this.users.find(id) } // finds unfiltered-read passwordHash as user.passwordHash
  }

  // Swagger's type and the return type remove nothing.
  @Get('documented')
  @ApiOkResponse({ type: ProfileDto })
  documented(): Promise<ProfileDto> {
    return this.users.find(1) // finds unfiltered-read passwordHash
  }

  @Get('observed')
  observed() {
    return from(this.users.find(1)) // finds unfiltered-read passwordHash
  }

  @Sse('events')
  events() {
    return from(this.users.find(1)).pipe(map((data) => ({ data }))) // finds unfiltered-read passwordHash
  }

  @Get('by-hand')
  async byHand(@Res() res: Response) {
    res.json(await this.users.find(1)) // finds unfiltered-read passwordHash
  }

  @Get('me')
  me(@CurrentUser() user: User) {
    return user // finds unfiltered-read passwordHash
  }

  @Post('taken')
  async taken() {
    throw new ConflictException({ existing: await this.users.find(1) }) // finds unfiltered-read passwordHash as existing.passwordHash
  }

  @Post('failed')
  async failed() {
    throw new HttpException(await this.users.find(1), 400) // finds unfiltered-read passwordHash
  }

  @Post('caused')
  async caused() {
    const user = await this.users.find(1)
    throw new ConflictException(`${user.name} is taken`, { cause: user })
  }

  @Get('profiles')
  profiles() {
    return this.users.profiles()
  }

  @Get('names')
  names() {
    return from(this.owner()).pipe(map(({ name }) => ({ name })))
  }

  // It has no route.
  owner() {
    return this.users.find(1)
  }
}
