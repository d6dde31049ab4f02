import {
  ClassSerializerInterceptor,
  Controller,
  Get,
  SerializeOptions,
  StandardSchemaSerializerInterceptor,
  UseInterceptors,
} from '@nestjs/common'
import { InjectRepository } from '@nestjs/typeorm'
import { Exclude, Expose, instanceToPlain, plainToInstance } from 'class-transformer'
import { Column, Entity, PrimaryGeneratedColumn, type Repository } from 'typeorm'
import { Profile } from '../models/schemas'
import { UsersService } from './users.service'

@Entity()
export class Member {
  @PrimaryGeneratedColumn()
  id!: number

  /** @pex admin:rw */
  @Exclude()
  @Column()
  passwordHash!: string
}

class ProfileDto {
  @Expose() id!: number
  @Expose() name!: string
}

@Controller('serialized')
@UseInterceptors(ClassSerializerInterceptor)
export class SerializedController {
  constructor(
    @InjectRepository(Member) private readonly members: Repository<Member>,
    private readonly users: UsersService,
  ) {}

  @Get()
  list() {
    return this.members.find()
  }

  @Get('page')
  async page() {
    return { items: await this.members.find() }
  }

  // A copy has no class, so it has no `@Exclude`.
  @Get('copied')
  async copied() {
    return { ...(await this.members.findOneByOrFail({ id: 1 })), online: true } // finds unfiltered-read passwordHash
  }

  @Get('not-excluded')
  notExcluded() {
    return this.users.list() // finds unfiltered-read passwordHash
  }
}

@Controller('plain')
export class PlainController {
  constructor(
    @InjectRepository(Member) private readonly members: Repository<Member>,
    private readonly users: UsersService,
  ) {}

  @Get()
  withoutInterceptor() {
    return this.members.find() // finds unfiltered-read passwordHash
  }

  @Get('on-method')
  @UseInterceptors(ClassSerializerInterceptor)
  onMethod() {
    return this.members.find()
  }

  @Get('by-hand')
  async byHand() {
    return instanceToPlain(await this.members.find())
  }

  @Get('exposed')
  async exposed() {
    return plainToInstance(ProfileDto, await this.users.find(1), { excludeExtraneousValues: true })
  }

  @Get('all-copied')
  async allCopied() {
    return plainToInstance(ProfileDto, await this.users.find(1)) // finds unfiltered-read passwordHash
  }

  @Get('schema')
  @UseInterceptors(StandardSchemaSerializerInterceptor)
  @SerializeOptions({ schema: Profile })
  bySchema() {
    return this.users.find(1)
  }

  @Get('schema-alone')
  @SerializeOptions({ schema: Profile })
  schemaWithoutInterceptor() {
    return this.users.find(1) // finds unfiltered-read passwordHash
  }
}
