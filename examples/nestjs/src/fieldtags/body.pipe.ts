import type { Type } from '@nestjs/common';
import { bodyParameter } from './internal/body.js';
import { withChangesOfPipes } from './internal/piped-changes.js';
import { READ_WRITE_ALL, type Rules } from './internal/rules.js';

/** A field that the caller may not write is a 403. `'drop'` would ignore it. */
const OPTIONS = { denied: 'throw' } as never;

/**
 * In the place of `@Body()`: the body of a create, under the fields' names.
 * Pipes and Swagger go by `type`, or else by the parameter's class.
 */
export const Accept = (rules: Pick<Rules, 'accept'>, type?: Type) =>
  bodyParameter({ decorator: 'Accept', rules, type }, ({ who, piped }) =>
    piped((body) => rules.accept(body, who, 'create' as never, OPTIONS)),
  );

/** Gives a copy of the stored value with the body's changes. */
export type Merge<T> = (stored: T) => T;

/**
 * In the place of `@Body()`, for an update. Who owns it depends on what is
 * stored. Pipes and Swagger go by `type`, the class of the changes.
 */
export function Merge(rules: Pick<Rules, 'patch'>): ParameterDecorator;
export function Merge(
  rules: Pick<Rules, 'patch' | 'accept'>,
  type: Type,
): ParameterDecorator;
export function Merge(given: Pick<Rules, 'patch'>, type?: Type) {
  const rules = given as Rules;
  const update = 'update' as never;
  return bodyParameter(
    { decorator: 'Merge', rules, type },
    async ({ body, who, isDescribed, piped }) => {
      const patch = (stored: never) => rules.patch(stored, body, who, OPTIONS);
      if (!isDescribed) return patch;
      // The pipes run before the stored value is there to decide the rights.
      const changes = await piped((sent) =>
        rules.accept(sent, READ_WRITE_ALL, update, OPTIONS),
      );
      return (stored: never) => {
        const merged = patch(stored);
        const options = { current: stored } as never;
        const allowed = rules.accept(body, who, update, options);
        return withChangesOfPipes(merged, stored, allowed, changes);
      };
    },
  );
}
