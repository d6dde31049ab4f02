// What is provided here holds for every controller, so these samples are an app of their own.
import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Get,
  Module,
  Patch,
  ValidationPipe,
} from '@nestjs/common'
import { APP_INTERCEPTOR, APP_PIPE } from '@nestjs/core'
import { Exclude } from 'class-transformer'
import { IsBoolean, IsString } from 'class-validator'

class Note {
  title = ''

  /** @pex admin:rw,**:r */
  pinned = false

  /** @pex admin:r,**:w */
  @Exclude()
  editToken = ''
}

class TitleDto {
  @IsString()
  title!: string
}

class PinDto extends TitleDto {
  @IsBoolean()
  pinned!: boolean
}

@Controller('note')
class NoteController {
  private readonly note = new Note()

  @Get()
  show() {
    return this.note
  }

  @Get('copy')
  copy() {
    return { ...this.note } // finds unfiltered-read editToken
  }

  @Patch('title')
  title(@Body() body: TitleDto) {
    Object.assign(this.note, body)
  }

  @Patch('pin')
  pin(@Body() body: PinDto) {
    Object.assign(this.note, body) // finds unfiltered-write pinned
  }
}

@Module({
  controllers: [NoteController],
  providers: [
    { provide: APP_PIPE, useValue: new ValidationPipe({ whitelist: true }) },
    { provide: APP_INTERCEPTOR, useClass: ClassSerializerInterceptor },
  ],
})
export class AppModule {}
