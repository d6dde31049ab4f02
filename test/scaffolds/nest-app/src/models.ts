import { Field, InputType, Int, ObjectType } from '@nestjs/graphql'
import { ApiProperty } from '@nestjs/swagger'
import { Exclude, Transform } from 'class-transformer'
import { IsEmail, IsOptional, IsString } from 'class-validator'
import { permissions } from 'fieldtags/macro'

/** @derive owner: id == who.id */
@ObjectType()
export class Employee {
  /** @pex **:r */
  @Field(() => Int)
  id: number

  /** @pex **:rw */
  @Field()
  email: string

  /** @pex **:rw */
  @Field(() => String, { nullable: true })
  motto?: string

  /** @pex admin:rw,owner:ru */
  @Field(() => String, { nullable: true })
  salary?: string

  /** @pex admin:rw,owner:r */
  bonus?: string

  /** @pex **:r */
  @Exclude()
  excluded?: string

  /** @pex **:r */
  manager?: Employee
}

@InputType()
export class NewEmployee {
  @ApiProperty()
  @Field()
  @Transform(({ value }) => (typeof value === 'string' ? value.trim() : value))
  @IsEmail()
  email: string

  @ApiProperty({ required: false })
  @Field(() => String, { nullable: true })
  @IsOptional()
  @IsString()
  salary?: string
}

@ObjectType()
@InputType('NewProfile')
export class Profile {
  /** @pex **:rw @json e_mail */
  @Field()
  @Transform(({ value }) => value?.toLowerCase())
  @IsEmail()
  email: string

  /** @pex **:rw @json - */
  @Field(() => String, { nullable: true })
  token?: string
}

export const Employees = permissions<Employee>({ strict: true })
export const Pages = permissions<{ items: Employee[]; total: number }>()
export const Profiles = permissions<Profile>()

export const ada = (more?: Partial<Employee>): Employee =>
  Object.assign(new Employee(), { id: 1, email: 'ada@example.com', salary: 'MARKER', ...more })

export const profile = (): Profile => ({ email: 'ada@example.com', token: 'MARKER' })
