import type { Call } from './call.js';
import { filterResult } from './result.js';
import { hasFields } from './values.js';

type Send = (body?: unknown, ...rest: unknown[]) => unknown;

/**
 * Filters what a handler sends through `@Res({ passthrough: true })`, until
 * the function that this returns is called.
 */
export function filterSending(call: Call): () => void {
  const response = call.context
    .switchToHttp()
    .getResponse<Record<string, Send | undefined>>();
  let isRunning = true;
  let isSending = false;
  for (const name of ['send', 'json', 'jsonp', 'write', 'end']) {
    const send = response[name];
    if (!send) continue;
    response[name] = (...values) => {
      // `json` calls `send` with the text of what is filtered already.
      if (!isRunning || isSending) return send.apply(response, values);
      const [body] = values;
      if (typeof body !== 'function' && hasFields(body)) {
        values[0] = filterResult(body, call, false);
      }
      isSending = true;
      try {
        return send.apply(response, values);
      } finally {
        isSending = false;
      }
    };
  }
  return () => {
    isRunning = false;
  };
}
