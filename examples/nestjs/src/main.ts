import 'reflect-metadata'
import { Module } from '@nestjs/common'
import { APP_INTERCEPTOR, NestFactory } from '@nestjs/core'
import { EmployeesController } from './employees.controller'
import { EmployeesService } from './employees.service'
import { PermissionsInterceptor } from './permissions.interceptor'

@Module({
  controllers: [EmployeesController],
  providers: [EmployeesService, { provide: APP_INTERCEPTOR, useClass: PermissionsInterceptor }],
})
class AppModule {}

const app = await NestFactory.create(AppModule)
await app.listen(process.env.PORT ?? 3000, '127.0.0.1')
console.log(`Listening on ${await app.getUrl()}`)
