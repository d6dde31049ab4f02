import { Module } from '@nestjs/common';
import { AppController } from './app.controller.js';
import { AppService } from './app.service.js';
import { FieldtagsModule } from './fieldtags/fieldtags.module.js';
import { StaffModule } from './staff/staff.module.js';

@Module({
  imports: [FieldtagsModule, StaffModule],
  controllers: [AppController],
  providers: [AppService],
})
export class AppModule {}
