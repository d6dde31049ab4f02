// An app that has the decorators, but has forgotten FieldtagsModule.
import { ApolloDriver } from '@nestjs/apollo'
import { CacheModule } from '@nestjs/cache-manager'
import { Module } from '@nestjs/common'
import { NestFactory } from '@nestjs/core'
import { GraphQLModule } from '@nestjs/graphql'
import { Employment, Payroll } from './graphql.js'
import { Reads, Writes } from './http.js'

@Module({
  imports: [
    CacheModule.register(),
    GraphQLModule.forRoot({ driver: ApolloDriver, autoSchemaFile: true }),
  ],
  controllers: [Reads, Writes],
  providers: [Employment, Payroll],
})
class Root {}

const app = await NestFactory.create(Root, { logger: false })
await app.listen(0, '127.0.0.1')
console.log(`Ports ${JSON.stringify({ graphql: app.getHttpServer().address().port })}`)
