import {
  applyDecorators,
  Injectable,
  type NestInterceptor,
  SetMetadata,
  UseInterceptors,
} from '@nestjs/common';
import { withRules } from './internal/chain.js';
import { BODY, RESPONSE } from './internal/handler.js';
import { arrangeInterceptors, unfitNest } from './internal/hooks.js';
import { lastingMetadata, prepareSoon } from './internal/prepare.js';
import type { Rules } from './internal/rules.js';

/**
 * Filters what a handler, or each handler of a class, returns.
 * Without rules, it says that the result has no fields.
 */
export const Returns = (rules?: Pick<Rules, 'extract'>) =>
  applyDecorators(
    lastingMetadata(RESPONSE, rules ?? 'no fields'),
    UseInterceptors(new RulesInterceptor()),
    prepareSoon,
  );

/** Lets a handler's response or body pass as it is. */
export const Unfiltered = (part: 'response' | 'body') =>
  SetMetadata(part === 'body' ? BODY : RESPONSE, 'unfiltered');

/** Marks a handler as filtered. The filter takes its place before each call. */
@Injectable()
export class RulesInterceptor implements NestInterceptor {
  intercept(): never {
    throw unfitNest();
  }
}

arrangeInterceptors((interceptors, type, method) => {
  const own = interceptors.filter((one) => !(one instanceof RulesInterceptor));
  return withRules(own, type, method, own.length < interceptors.length);
});
