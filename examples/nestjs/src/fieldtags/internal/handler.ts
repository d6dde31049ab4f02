// What Nest's decorators and ours say of a method. The keys of GraphQL,
// microservices and gateways are written out, since an app may lack those.
import type { ExecutionContext, Type } from '@nestjs/common';
import {
  METHOD_METADATA,
  ROUTE_ARGS_METADATA,
} from '@nestjs/common/constants.js';
import type { ReadRules } from './rules.js';

export const RESPONSE = Symbol('response rules');
export const BODY = Symbol('body rules');

export type Kind =
  | 'route'
  | 'message'
  | 'event'
  | 'gateway'
  | 'Query'
  | 'Mutation'
  | 'Subscription'
  | 'field';

/** What `@Accept` or `@Merge` was given. */
export interface BodyRules {
  decorator: 'Accept' | 'Merge';
  rules: object | undefined;
  type: Type | undefined;
}

/** Nest's record of a parameter's decorator. */
export interface Parameter {
  index: number;
  data?: unknown;
  pipes: unknown[];
  schema?: unknown;
  factory?: (data: unknown, context: ExecutionContext) => unknown;
  body?: BodyRules;
  /** Whether a decorator such as `@Args()` stood beside `@Accept`. */
  hasSource?: boolean;
}

const known = new WeakMap<Type, WeakMap<object, Handler>>();

export class Handler {
  readonly name: string;
  readonly label: string;
  /** Missing for a method that none of Nest's own transports calls. */
  readonly kind: Kind | undefined;

  private constructor(
    readonly type: Type,
    readonly method: object,
  ) {
    const found = methodsOf(type).find(([, one]) => one === method);
    // A decorator may have put a function with another name in its place.
    this.name = found?.[0] ?? (method as Type).name.replace(/^bound /, '');
    this.label = `${type.name}.${this.name}`;
    this.kind = this.findKind();
  }

  static of(type: Type, method: object): Handler {
    const handlers = known.get(type) ?? new WeakMap<object, Handler>();
    const handler = handlers.get(method) ?? new Handler(type, method);
    known.set(type, handlers.set(method, handler));
    return handler;
  }

  /** One for each method, inherited ones too. */
  static allOf(type: Type): Handler[] {
    return methodsOf(type).map(([, method]) => Handler.of(type, method));
  }

  get rules(): ReadRules | undefined {
    const declared = this.declared<ReadRules | string>(RESPONSE);
    return typeof declared === 'object' ? declared : undefined;
  }

  get isGraphql(): boolean {
    return /^(Query|Mutation|Subscription|field)$/.test(this.kind ?? '');
  }

  /** By keys such as `3:0`, which are a kind of parameter and its position. */
  get parameters(): Record<string, Parameter> {
    return this.ofParameters(ROUTE_ARGS_METADATA) ?? {};
  }

  isUnfiltered(part: symbol): boolean {
    return this.declared(part) === 'unfiltered';
  }

  ofMethod<T>(key: string | symbol): T | undefined {
    return Reflect.getMetadata(key, this.method) as T | undefined;
  }

  ofParameters<T>(key: string): T | undefined {
    return Reflect.getMetadata(key, this.type, this.name) as T | undefined;
  }

  /** What the compiler noted, such as `design:returntype`. */
  ofSignature<T>(key: string): T | undefined {
    const prototype = this.type.prototype as object;
    return Reflect.getMetadata(key, prototype, this.name) as T | undefined;
  }

  /** The method's own, or else its class's. */
  declared<T>(key: string | symbol): T | undefined {
    return (this.ofMethod(key) ?? Reflect.getMetadata(key, this.type)) as T;
  }

  /** Those with one of Nest's own decorators, of this kind. */
  parametersOf(kind: number): Parameter[] {
    return Object.entries(this.parameters)
      .filter(([key, { body }]) => key.startsWith(`${kind}:`) && !body)
      .map(([, parameter]) => parameter);
  }

  private findKind(): Kind | undefined {
    if (this.ofMethod(METHOD_METADATA) !== undefined) return 'route';
    const pattern = this.ofMethod<number>('microservices:handler_type');
    if (pattern !== undefined) return pattern === 2 ? 'event' : 'message';
    if (this.ofMethod('websockets:message_mapping')) return 'gateway';
    // It names a type, and its result isn't sent.
    if (this.name === '__resolveType') return undefined;
    if (this.ofMethod('graphql:resolve_property')) return 'field';
    if (this.ofMethod('graphql:resolve_reference')) return 'Query';
    const root = this.declared<string>('graphql:resolver_type') ?? '';
    const isRoot = /^(Query|Mutation|Subscription)$/.test(root);
    return isRoot ? (root as Kind) : undefined;
  }
}

function methodsOf(type: Type): [string, object][] {
  const members = new Map<string, unknown>([['constructor', undefined]]);
  let owner = type.prototype as object | null;
  while (owner && Object.getPrototypeOf(owner)) {
    for (const name of Object.getOwnPropertyNames(owner)) {
      if (members.has(name)) continue;
      members.set(name, Object.getOwnPropertyDescriptor(owner, name)?.value);
    }
    owner = Object.getPrototypeOf(owner) as object | null;
  }
  return [...members].filter(
    (entry): entry is [string, object] => typeof entry[1] === 'function',
  );
}
