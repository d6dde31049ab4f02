import {
  Inject,
  Injectable,
  Logger,
  type OnModuleInit,
  type Type,
} from '@nestjs/common';
import {
  ApplicationConfig,
  ExternalContextCreator,
  ModulesContainer,
} from '@nestjs/core';
import { governed } from './chain.js';
import { Handler, RESPONSE } from './handler.js';
import { unfitNest } from './hooks.js';
import { prepare } from './prepare.js';
import {
  mayFailAfterWriting,
  misplacedDecorators,
  missingRules,
} from './problems.js';

/** Makes every handler of the app need rules, and tells which have none. */
@Injectable()
export class StartUpCheck implements OnModuleInit {
  constructor(
    @Inject(ModulesContainer) private readonly modules: ModulesContainer,
    @Inject(ApplicationConfig) private readonly config: ApplicationConfig,
    @Inject(ExternalContextCreator)
    private readonly contexts: ExternalContextCreator,
  ) {
    // A hybrid app's microservices may listen before `onModuleInit`.
    this.govern();
  }

  async onModuleInit(): Promise<void> {
    await this.checkNest();
    const types = this.govern();
    const handlers = types.flatMap((type) => Handler.allOf(type));
    const pipes = [
      ...this.config.getGlobalPipes(),
      ...this.config.getGlobalRequestPipes().map(({ metatype }) => metatype),
    ];
    const misplaced = [
      ...types
        .filter(hasRulesButNoHandler)
        .map(({ name }) => `${name} has @Returns, but no handler.`),
      ...handlers.flatMap((handler) => misplacedDecorators(handler, pipes)),
    ];
    if (misplaced.length > 0) throw new Error(misplaced.join('\n'));

    const logger = new Logger('FieldtagsModule');
    for (const problem of handlers.flatMap(missingRules)) logger.error(problem);
    const unsure = handlers.filter(mayFailAfterWriting);
    if (unsure.length === 0) return;
    logger.warn(
      `If these return fields, they fail after they have run: ${unsure.map(({ label }) => label).join(', ')}. Add @Returns(rules), or @Returns() for a result without fields.`,
    );
  }

  /** Gives the classes of all controllers and providers that are known by now. */
  private govern(): Type[] {
    const types = new Set<Type>();
    for (const { controllers, providers } of this.modules.values()) {
      for (const wrapper of [...controllers.values(), ...providers.values()]) {
        const instance = Object(wrapper.instance) as object;
        const type: unknown =
          wrapper.metatype && !wrapper.inject
            ? wrapper.metatype
            : Reflect.getPrototypeOf(instance)?.constructor;
        if (typeof type === 'function') types.add(type as Type);
      }
    }
    for (const type of types) {
      governed.add(type);
      Handler.allOf(type).forEach(prepare);
    }
    return [...types];
  }

  /** Calls a handler as GraphQL calls a field resolver, with no interceptor. */
  private async checkNest(): Promise<void> {
    class Probe {
      row(this: void) {
        return { secret: true };
      }
    }
    const probe = new Probe();
    Reflect.defineMetadata('graphql:resolver_type', 'Query', probe.row);
    governed.add(Probe);
    const none = undefined;
    const off = { guards: false, interceptors: false, filters: false };
    const call = this.contexts.create(
      probe,
      probe.row,
      'row',
      none,
      none,
      none,
      none,
      off,
      'graphql',
    );
    const outcome: unknown = await call().catch(String);
    if (!String(outcome).includes('Probe.row returns')) throw unfitNest();
  }
}

function hasRulesButNoHandler(type: Type): boolean {
  const hasRules = typeof Reflect.getMetadata(RESPONSE, type) === 'object';
  return hasRules && !Handler.allOf(type).some(({ kind }) => kind);
}
