import { Controller, Get, Inject, Injectable, Module } from '@nestjs/common'
import { findProfile, findUser } from '../models/queries'

interface Named {
  name: string
}

interface Directory {
  owner(): Promise<Named>
  guest(): Promise<Named>
}

abstract class Archive {
  abstract oldest(): Promise<Named>
}

@Injectable()
class SqlDirectory implements Directory {
  owner() {
    return findUser(1)
  }
  guest() {
    return findProfile(2)
  }
}

@Injectable()
class SqlArchive extends Archive {
  oldest() {
    return findUser(1)
  }
}

@Controller('directory')
class DirectoryController {
  @Inject(Archive) private readonly archive!: Archive

  constructor(@Inject('DIRECTORY') private readonly directory: Directory) {}

  @Get('owner')
  owner() {
    return this.directory.owner() // finds unfiltered-read passwordHash
  }

  @Get('guest')
  guest() {
    return this.directory.guest()
  }

  @Get('oldest')
  oldest() {
    return this.archive.oldest() // finds unfiltered-read passwordHash
  }
}

@Module({
  controllers: [DirectoryController],
  providers: [
    { provide: 'DIRECTORY', useClass: SqlDirectory },
    { provide: Archive, useClass: SqlArchive },
  ],
})
export class DirectoryModule {}
