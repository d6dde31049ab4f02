// What is set here holds for every controller, so these samples are an app of their own.
import { ClassSerializerInterceptor, Module, ValidationPipe } from '@nestjs/common'
import { NestFactory, Reflector } from '@nestjs/core'
import { MembersController } from './members.controller'

@Module({ controllers: [MembersController] })
class AppModule {}

export async function createApp() {
  const app = await NestFactory.create(AppModule)
  app.useGlobalPipes(new ValidationPipe({ whitelist: true }))
  app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector)))
  return app
}
