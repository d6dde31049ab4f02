import type { ExecutionContext } from '@nestjs/common';
import { callerOf } from '../caller.js';
import type { Handler } from './handler.js';
import { declares, READ_ALL, type ReadRules } from './rules.js';
import { hasFields, isObject, isPlain } from './values.js';

/** One call of a handler, and the filter for the values that it returns. */
export class Call {
  readonly rules: ReadRules | undefined;

  constructor(
    readonly handler: Handler,
    readonly context: ExecutionContext,
  ) {
    this.rules = handler.rules;
  }

  get who(): never {
    return callerOf(this.context) as never;
  }

  /** The server's own fault, which must not look like a refused body. */
  fault(message: string): Error {
    return new Error(`${this.handler.label} ${message}`);
  }

  /** What the caller may see of a value. Without rules it must have no fields. */
  filter(value: unknown): unknown {
    const { rules } = this;
    if (!rules) {
      if (!hasFields(value)) return value;
      throw this.fault(
        "returns fields. Add @Returns(rules) or @Unfiltered('response').",
      );
    }
    let result: unknown;
    try {
      result = rules.extract(value as never, this.who);
    } catch (error) {
      throw this.fault(`returns a wrong value: ${String(error)}`);
    }
    if (!isOtherType(value, result, rules)) return result;
    throw this.fault(
      'returns an object with no field of its rules. Give @Returns the type of the whole result, as in permissions<{ items: User[]; total: number }>().',
    );
  }
}

/** Tells `{ items, total }` from a row of which the caller may see nothing. */
function isOtherType(
  value: unknown,
  result: unknown,
  rules: ReadRules,
): boolean {
  if (Array.isArray(value) && Array.isArray(result)) {
    return result.some((item, i) => isOtherType(value[i], item, rules));
  }
  const isEmpty = (one: unknown) =>
    isPlain(one) && Object.keys(one).length === 0;
  if (!isEmpty(result) || !isObject(value)) return false;
  const keys = Object.keys(value);
  if (keys.length === 0 || keys.some((key) => declares(rules, key))) {
    return false;
  }
  try {
    return isEmpty(rules.extract(value as never, READ_ALL));
  } catch {
    // A field that the caller doesn't get is wrong, so the value has one.
    return false;
  }
}
