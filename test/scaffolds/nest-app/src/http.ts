import { CacheInterceptor } from '@nestjs/cache-manager'
import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Get,
  Patch,
  Post,
  Redirect,
  Res,
  Scope,
  SerializeOptions,
  Sse,
  StandardSchemaSerializerInterceptor,
  StandardSchemaValidationPipe,
  StreamableFile,
  UseGuards,
  UseInterceptors,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common'
import type { Response as Reply } from 'express'
import { Readable } from 'node:stream'
import { of } from 'rxjs'
import { z } from 'zod'
import { envelope, mapping, remembering, Replaced, signIn } from './enhancers.js'
import { Accept, Merge } from './fieldtags/body.pipe.js'
import { Returns, Unfiltered } from './fieldtags/rules.interceptor.js'
import {
  ada,
  Employee,
  Employees,
  NewEmployee,
  Pages,
  Profile,
  profile,
  Profiles,
} from './models.js'

const schema = z.object({ email: z.email(), salary: z.string().optional() })

@Controller()
@UseGuards(signIn)
@Returns(Employees)
export class Reads {
  constructor() {
    this.bound = this.bound.bind(this)
  }

  @Get('row') row() {
    return ada()
  }
  @Get('list') async list() {
    return [ada(), ada({ manager: ada({ id: 3 }) })]
  }
  @Get('nothing') nothing() {
    return null
  }
  @Get('observable') observable() {
    return of(ada())
  }
  @Get('excluded') excluded() {
    return ada({ excluded: 'HIDDEN' })
  }
  @Get('text') @Returns() text() {
    return 'Hello'
  }
  @Get('page') @Returns(Pages) page() {
    return { items: [ada()], total: 1 }
  }
  @Get('bound') @Returns(Pages) bound() {
    return this.page()
  }
  @Get('file') file() {
    return new StreamableFile(Buffer.from('a,b'), { type: 'text/csv' })
  }
  @Get('bytes') bytes() {
    return Readable.from([Buffer.from('a,b')], { objectMode: false })
  }
  @Get('lines') async *lines() {
    yield* [ada(), ada()]
  }
  @Get('objects') objects() {
    return Readable.from([ada()])
  }
  @Get('redirect') @Redirect('/fixed') redirect() {
    return { url: '/chosen', statusCode: 307 }
  }
  @Sse('events') events() {
    return of({ id: '7', type: 'hired', data: ada() }, { id: '8', data: 'ping' })
  }

  @Get('header') header(@Res({ passthrough: true }) response: Reply) {
    response.header('x-own', 'set')
    return ada()
  }
  @Get('sent') sent(@Res({ passthrough: true }) response: Reply) {
    response.status(202).send(ada())
  }

  @Get('wrapped') @UseInterceptors(envelope) wrapped() {
    return ada()
  }
  @Get('wrapped-page')
  @UseInterceptors(mapping((items) => ({ items, total: 1 })))
  @Returns(Pages)
  wrappedPage() {
    return [ada()]
  }
  @Get('enriched')
  @UseInterceptors(mapping((row: Employee) => ({ ...row, manager: row })))
  enriched() {
    return ada()
  }
  @Get('cached') @UseInterceptors(CacheInterceptor) cached() {
    return ada()
  }
  @Get('remembered') @UseInterceptors(remembering(), envelope) remembered() {
    return ada()
  }
  @Get('serialized')
  @UseInterceptors(ClassSerializerInterceptor, envelope)
  serialized() {
    return ada({ excluded: 'HIDDEN' })
  }
  @Get('schema')
  @UseInterceptors(StandardSchemaSerializerInterceptor)
  @SerializeOptions({ schema: schema.required() })
  schema() {
    return ada()
  }
}

/** Each of these would send the marker, or store it. */
@Controller('refused')
@UseGuards(signIn)
export class Refused {
  runs = 0

  @Get('runs') count() {
    return this.runs
  }
  @Post('typed') typed(): Employee {
    this.runs++
    return ada()
  }
  @Post('untyped') async untyped() {
    return ada()
  }
  @Post('raw') raw(@Body() body: NewEmployee): string {
    return body.salary!
  }
  @Get('page') @Returns(Employees) page() {
    return { items: [ada()], total: 1 }
  }
  @Get('said-none') @Returns() saidNone() {
    return ada()
  }
  @Get('sent') sent(@Res({ passthrough: true }) response: Reply) {
    response.json(ada())
  }
  @Get('sent-text') @Returns(Employees) sentText(@Res({ passthrough: true }) response: Reply) {
    response.end(JSON.stringify(ada()))
  }
  @Get('response') @Returns(Employees) response() {
    return Response.json(ada())
  }
  @Sse('events') events() {
    return of({ data: ada() })
  }
  @Get('repeated')
  @Returns(Employees)
  @UseInterceptors(mapping((data: Employee) => ({ data, salary: data.salary })))
  repeated() {
    return ada()
  }
  @Get('twice')
  @Returns(Employees)
  @UseInterceptors(mapping((data: Employee[]) => ({ data, first: { ...data[0] } })))
  twice() {
    return [ada()]
  }
}

@Controller({ scope: Scope.REQUEST })
@UseGuards(signIn)
@Unfiltered('response')
export class Writes {
  @Get('replaced') @Replaced @Returns(Employees) replaced() {
    return ada()
  }
  @Post('create') create(@Accept(Employees) body: NewEmployee) {
    return { body, isInstance: body instanceof NewEmployee }
  }
  @Patch('update') update(@Merge(Employees, NewEmployee) merge: Merge<Employee>) {
    return merge(ada({ motto: 'Stored' }))
  }
  @Post('beside') beside(
    @Accept(Employees, NewEmployee) body: object,
    @Body('captcha') captcha: string,
  ) {
    return { body, captcha }
  }
  @Post('exact') exact(
    @Body(
      new ValidationPipe({
        whitelist: true,
        forbidNonWhitelisted: true,
        expectedType: NewEmployee,
      }),
    )
    @Accept(Employees)
    body: object,
  ) {
    return body
  }
  @Post('by-schema')
  @UsePipes(new StandardSchemaValidationPipe())
  bySchema(@Accept(Employees) @Body({ schema }) body: object) {
    return body
  }
  @Post('profile') createProfile(@Accept(Profiles) body: Profile) {
    return body
  }
  @Patch('profile') updateProfile(@Merge(Profiles, Profile) merge: Merge<Profile>) {
    return merge(profile())
  }
  @Post('by-hand') @Unfiltered('body') byHand(@Body() body: object) {
    return Employees.accept(body, null, 'create', { denied: 'throw' })
  }
}
