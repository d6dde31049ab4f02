// What is wrong with a handler, as far as that shows before it runs.
import {
  type ExecutionContext,
  RequestMethod,
  StreamableFile,
  ValidationPipe,
} from '@nestjs/common';
import {
  METHOD_METADATA,
  PARAMTYPES_METADATA,
  PIPES_METADATA,
  REDIRECT_METADATA,
  RESPONSE_PASSTHROUGH_METADATA,
} from '@nestjs/common/constants.js';
import { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum.js';
import { Stream } from 'node:stream';
import { Observable } from 'rxjs';
import { payloadOf } from './body.js';
import { BODY, type Handler, type Parameter, RESPONSE } from './handler.js';
import { type Fields, isObject, isPlain } from './values.js';

/** The number of a gateway's `@Ack()`. */
const ACK = 13;
/** The methods of the rules that a resolver needs. */
const FOR_GRAPHQL = ['extract', 'accept', 'can'];
const ADD_BODY_RULES = "Use @Accept(), @Merge() or @Unfiltered('body').";

/** Decorators that can't do what they say. The app doesn't start with one. */
export function misplacedDecorators(
  handler: Handler,
  globalPipes: unknown[],
): string[] {
  const bodies = Object.values(handler.parameters).filter(({ body }) => body);
  const problems = [
    misplacedReturns(handler),
    ...bodies.map((one) => misplacedBody(handler, one, globalPipes)),
  ];
  return labelled(handler, problems);
}

/** Why each call of a handler is refused, before the handler runs. */
export function missingRules(handler: Handler): string[] {
  const { kind, rules } = handler;
  const lacksRules = kind && !rules && !handler.isUnfiltered(RESPONSE);
  const way = wayOfAnswering(handler);
  return labelled(handler, [
    takesRawFields(handler) && `takes a body without rules. ${ADD_BODY_RULES}`,
    lacksRules && way && `answers through ${way}. Add @Unfiltered('response').`,
    lacksRules &&
      declaresFields(handler) &&
      "returns fields. Add @Returns(rules) or @Unfiltered('response').",
  ]);
}

/** Whether a handler may write, and be refused only then, for its result. */
export function mayFailAfterWriting(handler: Handler): boolean {
  const { GET, HEAD, OPTIONS } = RequestMethod;
  const verb = handler.ofMethod<RequestMethod>(METHOD_METADATA) ?? GET;
  const mayWrite =
    handler.kind === 'route'
      ? ![GET, HEAD, OPTIONS].includes(verb)
      : /^(Mutation|message|gateway)$/.test(handler.kind ?? '');
  const type = handler.ofSignature('design:returntype');
  const isUnknown = [undefined, Object, Promise, Observable].some(
    (one) => one === type,
  );
  return mayWrite && isUnknown && !handler.declared(RESPONSE);
}

const verdicts = new WeakMap<Handler, string>();

/** Also holds for an app that has skipped the check at start-up. */
export function checkCall(handler: Handler, context: ExecutionContext): void {
  if (!verdicts.has(handler)) {
    const misplaced = handler.kind ? misplacedDecorators(handler, []) : [];
    verdicts.set(handler, [...misplaced, ...missingRules(handler)].join('\n'));
  }
  const verdict = verdicts.get(handler);
  if (verdict) throw new Error(verdict);
  if (context.getType() === 'http') return;

  // A payload may be a mere id, and only the value tells.
  const payload = payloadOf(context) as Fields | undefined;
  const holdsFields = (value: unknown): boolean => {
    if (Array.isArray(value)) return value.some(holdsFields);
    // An instance is what a custom scalar has parsed, such as an id.
    if (handler.isGraphql) return isPlain(value);
    return isObject(value) && !ArrayBuffer.isView(value);
  };
  const isRaw = rawBodies(handler).some(({ data }) =>
    holdsFields(typeof data === 'string' ? payload?.[data] : payload),
  );
  if (!isRaw) return;
  throw new Error(
    `${handler.label} takes a body without rules. ${ADD_BODY_RULES}`,
  );
}

function labelled({ label }: Handler, problems: unknown[]): string[] {
  return problems
    .filter((problem) => typeof problem === 'string')
    .map((problem) => `${label} ${String(problem)}`);
}

function misplacedReturns(handler: Handler): string | undefined {
  const { rules, kind } = handler;
  if (!rules) return undefined;
  if (!kind) {
    if (!handler.ofMethod(RESPONSE)) return undefined;
    return 'has @Returns, but is no route, resolver or message handler.';
  }
  const way = wayOfAnswering(handler);
  if (way) {
    return `answers through ${way}, where @Returns can't filter. Return the value, or add @Unfiltered('response').`;
  }
  return missingMethods(rules, handler.isGraphql ? FOR_GRAPHQL : ['extract']);
}

function misplacedBody(
  handler: Handler,
  parameter: Parameter,
  globalPipes: unknown[],
): string | undefined {
  const { decorator, rules, type } = parameter.body!;
  const has = `has @${decorator}`;
  if (!handler.kind) {
    return `${has}, but is no route, resolver or message handler.`;
  }
  if (streamingOf(handler)) return `${has}, which can't filter a stream.`;
  const others = Object.values(handler.parameters).filter(
    (other) => other !== parameter && other.index === parameter.index,
  );
  if (others.length > 0) {
    return `${has} beside a decorator that doesn't give a body.`;
  }
  if (handler.isGraphql && !parameter.hasSource) {
    return `${has} without @Args() on the same parameter.`;
  }
  const pipes = [
    ...globalPipes,
    ...[handler.type, handler.method].flatMap(
      (on) => (Reflect.getMetadata(PIPES_METADATA, on) ?? []) as unknown[],
    ),
    ...parameter.pipes,
  ];
  const isUndescribed = decorator === 'Merge' && !type && !parameter.schema;
  if (isUndescribed && pipes.some(isValidationPipe)) {
    return `${has} without a class for ValidationPipe. Write @Merge(rules, Changes), or @Merge(rules, Object) to validate nothing.`;
  }
  const needed = [decorator === 'Merge' ? 'patch' : 'accept'];
  return missingMethods(
    rules,
    needed.concat(handler.isGraphql ? FOR_GRAPHQL : []),
  );
}

/** Rules are undefined where two files import each other. */
function missingMethods(rules: object | undefined, names: string[]) {
  const missing = names.filter((name) => !(rules && name in rules));
  if (missing.length === 0) return undefined;
  return `has rules that lack ${missing.join(' and ')}. Look at their option "only", and at circular imports.`;
}

/** The pipe is an instance or a class. */
function isValidationPipe(pipe: unknown): boolean {
  const instance: unknown = typeof pipe === 'function' ? pipe.prototype : pipe;
  return pipe === ValidationPipe || instance instanceof ValidationPipe;
}

/** Of a gRPC method. */
function streamingOf(handler: Handler): string | undefined {
  type Pattern = { streaming?: string } | undefined;
  const [pattern] = handler.ofMethod<Pattern[]>('microservices:pattern') ?? [];
  return pattern?.streaming === 'no_stream' ? undefined : pattern?.streaming;
}

/** How a handler answers, if not by its result. */
function wayOfAnswering(handler: Handler): string | undefined {
  const has = (kind: number) => handler.parametersOf(kind).length > 0;
  if (handler.kind === 'gateway' && has(ACK)) return '@Ack()';
  if (streamingOf(handler) === 'pt_stream') return 'the stream of its call';
  const isOwn =
    handler.kind === 'route' &&
    has(RouteParamtypes.RESPONSE) &&
    !handler.ofParameters(RESPONSE_PASSTHROUGH_METADATA);
  return isOwn ? '@Res()' : undefined;
}

/** The parameters that may get what the caller wrote, with no rules. */
function rawBodies(handler: Handler): Pick<Parameter, 'index' | 'data'>[] {
  const { kind, method, parameters } = handler;
  if (!kind || handler.isUnfiltered(BODY)) return [];
  // The arguments of a query or a field select, as `@Query()` does in HTTP.
  if (handler.isGraphql && kind !== 'Mutation') return [];
  if (kind !== 'route' && Object.keys(parameters).length === 0) {
    // Without decorators, Nest passes the payload by position.
    const index = kind === 'message' || kind === 'event' ? 0 : 1;
    return (method as () => void).length > index ? [{ index }] : [];
  }
  // `@Body('name')` picks one value by hand, but `@Args('input')` is all of it.
  return handler
    .parametersOf(RouteParamtypes.BODY)
    .filter(({ data }) => kind === 'Mutation' || !data);
}

function takesRawFields(handler: Handler): boolean {
  const types = handler.ofSignature<unknown[]>(PARAMTYPES_METADATA) ?? [];
  return rawBodies(handler).some(({ index }) => {
    if (handler.kind === 'route') return true;
    const type = types[index];
    if (!isClassOfRows(type)) return false;
    // In GraphQL, a class that is no @InputType() stands for a scalar.
    return (
      !handler.isGraphql ||
      Reflect.hasMetadata('graphql:class_type', type as object)
    );
  });
}

function declaresFields(handler: Handler): boolean {
  const { kind } = handler;
  if (kind === 'event' || handler.ofMethod(REDIRECT_METADATA)) return false;
  const type = handler.ofSignature('design:returntype');
  return type === Array ? kind !== 'field' : isClassOfRows(type);
}

/** `Object` stands for any interface or union, such as `string | null`. */
function isClassOfRows(type: unknown): boolean {
  if (typeof type !== 'function') return false;
  if (Reflect.get(globalThis, type.name) === type) return false;
  const prototype: unknown = type.prototype;
  return ![Observable, StreamableFile, Stream].some(
    (other) => type === other || prototype instanceof other,
  );
}
