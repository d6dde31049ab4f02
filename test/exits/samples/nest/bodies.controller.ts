// This app has no global pipe.
import {
  Body,
  Controller,
  Param,
  Patch,
  Query,
  Req,
  StandardSchemaValidationPipe,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common'
import type { Request } from 'express'
import { PostText } from '../models/schemas'
import { InheritedDto, TitleDto, WholePostDto } from './dtos'
import { PostsService } from './posts.service'

@Controller('posts')
export class PostsController {
  constructor(private readonly posts: PostsService) {}

  @Patch('no-pipe')
  noPipe(@Body() body: TitleDto) {
    return this.posts.update(1, body) // finds unfiltered-write pinned
  }

  @Patch('no-whitelist')
  @UsePipes(new ValidationPipe())
  noWhitelist(@Body() body: TitleDto) {
    return this.posts.update(1, body) // finds unfiltered-write pinned
  }

  @Patch('listed')
  @UsePipes(new ValidationPipe({ whitelist: true }))
  listed(@Body() body: WholePostDto) {
    return this.posts.update(1, body) // finds unfiltered-write pinned
  }

  @Patch('one-field')
  oneField(@Body('pinned') pinned: boolean) {
    return this.posts.update(1, { pinned }) // finds unfiltered-write pinned
  }

  @Patch('query')
  query(@Query() query: TitleDto) {
    return this.posts.update(1, query) // finds unfiltered-write pinned
  }

  @Patch('request')
  request(@Req() request: Request) {
    return this.posts.update(1, request.body) // finds unfiltered-write pinned
  }

  @Patch('whitelist')
  @UsePipes(new ValidationPipe({ whitelist: true }))
  whitelist(@Body() body: TitleDto) {
    return this.posts.update(1, body)
  }

  @Patch('inherited')
  @UsePipes(new ValidationPipe({ whitelist: true }))
  inherited(@Body() body: InheritedDto) {
    return this.posts.update(1, body)
  }

  @Patch('on-parameter')
  onParameter(@Body(new ValidationPipe({ whitelist: true })) body: TitleDto) {
    return this.posts.update(1, body)
  }

  @Patch('schema')
  @UsePipes(new StandardSchemaValidationPipe())
  bySchema(@Body({ schema: PostText }) body: { title: string }) {
    return this.posts.update(1, body)
  }

  @Patch(':id')
  title(@Param('id') id: number, @Body('title') title: string) {
    return this.posts.update(id, { title })
  }
}
