// Starts the app in each set-up, and prints their ports.
import { ApolloDriver, type ApolloDriverConfig } from '@nestjs/apollo'
import { CacheInterceptor } from '@nestjs/cache-manager'
import {
  ClassSerializerInterceptor,
  type INestApplication,
  type INestMicroservice,
  type LogLevel,
  Module,
  type ModuleMetadata,
  type NestInterceptor,
  type Type,
  ValidationPipe,
} from '@nestjs/common'
import { APP_FILTER, APP_INTERCEPTOR, NestFactory, Reflector } from '@nestjs/core'
import { GraphQLModule } from '@nestjs/graphql'
import { Transport } from '@nestjs/microservices'
import { FastifyAdapter } from '@nestjs/platform-fastify'
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger'
import { instanceToPlain } from 'class-transformer'
import type { AddressInfo, Server } from 'node:net'
import { AppModule } from './app.module.js'
import { CatchAll, envelope, mapping, remembering } from './enhancers.js'
import { Employment, Payroll } from './graphql.js'
import { Gateway } from './messages.js'

const HOST = '127.0.0.1'
const TCP = { transport: Transport.TCP, options: { host: HOST, port: 0 } } as const
const quiet = { logger: ['error', 'warn'] as LogLevel[] }
const ports: Record<string, number> = {}
const portOf = (server: Server) => (server.address() as AddressInfo).port
const tcpPortOf = (service: INestMicroservice) => portOf(service.unwrap<Server>())

function root({ imports = [], providers }: ModuleMetadata = {}) {
  @Module({ imports: [AppModule, ...imports], providers })
  class Root {}
  return Root
}

async function listen(name: string, app: INestApplication) {
  app.useGlobalPipes(new ValidationPipe({ whitelist: true, transform: true }))
  await app.listen(0, HOST)
  ports[name] = portOf(app.getHttpServer())
}

async function start(name: string, metadata?: ModuleMetadata, ...interceptors: NestInterceptor[]) {
  const app = await NestFactory.create(root(metadata), quiet)
  await listen(name, app.useGlobalInterceptors(...interceptors))
}

const express = await NestFactory.create(root(), {
  logger: ['error', 'warn'],
})
const hybrid = express.connectMicroservice(TCP)
await express.startAllMicroservices()
ports.hybrid = tcpPortOf(hybrid)
SwaggerModule.setup(
  'docs',
  express,
  SwaggerModule.createDocument(express, new DocumentBuilder().build()),
)
await listen('express', express)
await listen('fastify', await NestFactory.create(root(), new FastifyAdapter(), quiet))

const gateway = await NestFactory.create(root({ providers: [Gateway] }), quiet)
ports.gateway = portOf(await gateway.listen(0, HOST))

const microservice = await NestFactory.createMicroservice(root(), { ...TCP, ...quiet })
await microservice.listen()
ports.microservice = tcpPortOf(microservice)

for (const [name, fieldResolverEnhancers] of Object.entries<
  ApolloDriverConfig['fieldResolverEnhancers']
>({
  graphql: [],
  enhanced: ['interceptors', 'filters'],
})) {
  const options = {
    driver: ApolloDriver,
    autoSchemaFile: true,
    includeStacktraceInErrorResponses: false,
  }
  const subscriptions = { 'graphql-ws': true }
  await start(name, {
    imports: [
      GraphQLModule.forRoot<ApolloDriverConfig>({
        ...options,
        subscriptions,
        fieldResolverEnhancers,
      }),
    ],
    providers: [Employment, Payroll],
  })
}

const serializer = new ClassSerializerInterceptor(new Reflector())
const provided = (provide: string, useClass: Type) => ({ providers: [{ provide, useClass }] })
await start('envelope', {}, envelope)
await start('providedEnvelope', { providers: [{ provide: APP_INTERCEPTOR, useValue: envelope }] })
await start(
  'reshaping',
  {},
  mapping((value: { items?: unknown; total?: number } | null) =>
    value?.items
      ? { data: value.items, count: value.total }
      : { ok: true, ...instanceToPlain(value) },
  ),
)
await start('serializerInside', {}, envelope, serializer)
await start('serializerOutside', provided(APP_INTERCEPTOR, ClassSerializerInterceptor), envelope)
await start('cache', provided(APP_INTERCEPTOR, CacheInterceptor), envelope)
await start('unknownCache', {}, remembering())
await start('catchAll', provided(APP_FILTER, CatchAll))

const caught = await NestFactory.create(root(), quiet)
await listen('globalCatchAll', caught.useGlobalFilters(new CatchAll()))

console.log(`Ports ${JSON.stringify(ports)}`)
