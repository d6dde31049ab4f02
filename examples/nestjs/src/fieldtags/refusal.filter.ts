import { type ArgumentsHost, Catch, Logger } from '@nestjs/common';
import { BaseExceptionFilter } from '@nestjs/core';
import { httpRefusal, Refusal } from './internal/refusal.js';

/**
 * Answers a body that `accept` or `patch` refused in a guard or a middleware.
 * What they refuse within a handler is one of Nest's exceptions already.
 */
@Catch(Refusal)
export class RefusalFilter extends BaseExceptionFilter {
  override catch(refusal: Refusal, host: ArgumentsHost): void {
    const answer = httpRefusal(refusal);
    if (host.getType() === 'http') return super.catch(answer, host);
    // Nothing would catch what a gateway's filter throws.
    if (host.getType() === 'ws')
      return Logger.error(refusal, 'FieldtagsModule');
    throw answer;
  }
}
