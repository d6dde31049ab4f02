// Tries to start an app with each of these classes, and prints what stops it.
import {
  Controller,
  Get,
  Injectable,
  Module,
  Patch,
  Post,
  Query,
  Res,
  type Type,
  ValidationPipe,
} from '@nestjs/common'
import { NestFactory } from '@nestjs/core'
import { InterceptorsConsumer } from '@nestjs/core/interceptors/interceptors-consumer.js'
import { Mutation, Resolver } from '@nestjs/graphql'
import { GrpcStreamCall, GrpcStreamMethod } from '@nestjs/microservices'
import { Ack, SubscribeMessage } from '@nestjs/websockets'
import { permissions } from 'fieldtags/macro'
import { Accept, Merge } from './fieldtags/body.pipe.js'
import { FieldtagsModule } from './fieldtags/fieldtags.module.js'
import { Returns, Unfiltered } from './fieldtags/rules.interceptor.js'
import { type Employee, Employees } from './models.js'

@Controller()
@Returns(Employees)
class OwnResponse {
  @Get() send(@Res() _: unknown) {}
}
@Injectable()
class Service {
  @Returns(Employees) find() {}
}
@Injectable()
@Returns(Employees)
class WholeService {
  find() {}
}
@Injectable()
class ServiceBody {
  save(@Accept(Employees) _: object) {}
}
@Injectable()
class OwnAck {
  @SubscribeMessage('a') @Returns(Employees) answer(@Ack() _: unknown) {}
}
@Controller()
class GrpcCall {
  @GrpcStreamCall() @Returns(Employees) talk() {}
}
@Controller()
class GrpcBodies {
  @GrpcStreamMethod() upload(@Accept(Employees) _: object) {}
}
@Controller()
class BesideQuery {
  @Post() save(@Query() @Accept(Employees) _: object) {}
}
@Resolver()
class NoArgs {
  @Mutation(() => String) save(@Accept(Employees) _: object) {}
}
@Resolver()
class FewMethods {
  @Mutation(() => String) @Returns(permissions<Employee>({ only: ['extract'] })) save() {}
}
@Controller()
class Unvalidated {
  @Patch() update(@Merge(Employees) _: Merge<Employee>) {}
}
@Controller()
@Returns(Employees)
class Mended {
  @Get() @Unfiltered('response') send(@Res() _: unknown) {}
  @Patch() update(@Merge(Employees, Object) _: Merge<Employee>) {}
}

async function outcomeOf(type: Type): Promise<string> {
  const list = Reflect.getMetadata('__controller__', type) ? 'controllers' : 'providers'
  @Module({ imports: [FieldtagsModule], [list]: [type] })
  class Root {}
  const app = await NestFactory.create(Root, { logger: false })
  app.useGlobalPipes(new ValidationPipe())
  return app.init().then(
    () => 'started',
    ({ message }) => message,
  )
}

const outcomes: Record<string, string> = {}
for (const type of [
  OwnResponse,
  Service,
  WholeService,
  ServiceBody,
  OwnAck,
  GrpcCall,
  GrpcBodies,
  BesideQuery,
  NoArgs,
  FewMethods,
  Unvalidated,
  Mended,
])
  outcomes[type.name] = await outcomeOf(type)

// As a version of Nest would that calls its handlers in another way.
InterceptorsConsumer.prototype.intercept = (_interceptors, _args, _instance, _method, next) =>
  next()
outcomes.OtherNest = await outcomeOf(Mended)

console.log(JSON.stringify(outcomes))
