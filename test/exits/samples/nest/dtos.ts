import { OmitType, PartialType, PickType } from '@nestjs/mapped-types'
import * as swagger from '@nestjs/swagger'
import { IsBoolean, IsString } from 'class-validator'

export class WholePostDto {
  @IsString()
  title!: string

  @IsBoolean()
  pinned!: boolean
}

export class TitleDto {
  @IsString()
  title!: string
}

export class PartialPostDto extends PartialType(WholePostDto) {}
export class PickedDto extends PickType(WholePostDto, ['title'] as const) {}
export class OmittedDto extends PartialType(OmitType(WholePostDto, ['pinned'] as const)) {}
export class SwaggerPickedDto extends swagger.PartialType(
  swagger.PickType(WholePostDto, ['title'] as const),
) {}
export class SwaggerOmittedDto extends swagger.PartialType(
  swagger.OmitType(WholePostDto, ['title'] as const),
) {}

class ShownPostDto extends TitleDto {
  pinned!: boolean
}

/** Its `pinned` has no validator. */
export class InheritedDto extends ShownPostDto {}
