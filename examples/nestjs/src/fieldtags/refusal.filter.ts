import {
  type ArgumentsHost,
  BadRequestException,
  Catch,
  ForbiddenException,
} from '@nestjs/common';
import { BaseExceptionFilter } from '@nestjs/core';

const CODES = ['FIELD_DENIED', 'FIELD_SHAPE', 'FIELD_DEPTH'];

/** Matches errors by their code, so that all others still reach your filters. */
class Refusal extends Error {
  declare code: string;

  static [Symbol.hasInstance](error: unknown): boolean {
    return CODES.includes((error as Refusal | undefined)?.code ?? '');
  }
}

/** The messages name fields, and never hold a value. */
@Catch(Refusal)
export class RefusalFilter extends BaseExceptionFilter {
  override catch({ code, message }: Refusal, host: ArgumentsHost): void {
    const answer =
      code === 'FIELD_DENIED'
        ? new ForbiddenException(message)
        : new BadRequestException(message);
    super.catch(answer, host);
  }
}
