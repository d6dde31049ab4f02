import { Module } from '@nestjs/common';
import { APP_FILTER, APP_INTERCEPTOR } from '@nestjs/core';
import { StartUpCheck } from './internal/start-up.js';
import { RefusalFilter } from './refusal.filter.js';
import { RulesInterceptor } from './rules.interceptor.js';

/** Written by `fieldtags init`. The files of this folder are yours to edit. */
@Module({
  providers: [
    StartUpCheck,
    { provide: APP_INTERCEPTOR, useClass: RulesInterceptor },
    { provide: APP_FILTER, useClass: RefusalFilter },
  ],
})
export class FieldtagsModule {}
