import { CacheModule } from '@nestjs/cache-manager'
import { Module } from '@nestjs/common'
import { Reads, Refused, Writes } from './http.js'
import { Messages } from './messages.js'

@Module({
  imports: [CacheModule.register({ isGlobal: true })],
  controllers: [Reads, Refused, Writes, Messages],
})
export class AppModule {}
