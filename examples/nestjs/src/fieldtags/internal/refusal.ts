import {
  BadRequestException,
  ForbiddenException,
  HttpException,
} from '@nestjs/common';

const CODES = ['FIELD_DENIED', 'FIELD_SHAPE', 'FIELD_DEPTH'];
const EXCEPTIONS: Record<string, [module: string, name: string] | undefined> = {
  rpc: ['@nestjs/microservices', 'RpcException'],
  ws: ['@nestjs/websockets', 'WsException'],
};

/** An error of `accept` or `patch`. It names fields, and never holds a value. */
export class Refusal extends Error {
  declare code: string;

  /** By the code, since generated code has no class of errors. */
  static override [Symbol.hasInstance](error: unknown): boolean {
    if (error instanceof HttpException) return false;
    return CODES.includes((error as Refusal | undefined)?.code ?? '');
  }
}

/** It keeps the refusal's `code`, `path` and `fields`, for your filters. */
export function httpRefusal(refusal: Refusal): HttpException {
  const { code, message } = refusal;
  const Exception =
    code === 'FIELD_DENIED' ? ForbiddenException : BadRequestException;
  return Object.assign(new Exception(message), refusal);
}

/** The exception whose message this transport passes on to the caller. */
export async function refusalFor(transport: string, refusal: Refusal) {
  const [module, name] = EXCEPTIONS[transport] ?? [];
  if (!module || !name) return httpRefusal(refusal);
  // By a variable, since only an app with that transport has its package.
  const loaded = (await import(
    /* webpackIgnore: true */ /* @vite-ignore */ module
  )) as object;
  const Exception = Reflect.get(loaded, name) as typeof Error;
  return new Exception(refusal.message);
}
