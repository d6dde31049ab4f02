import bodyPipe from './body.pipe.ts.txt?raw'
import caller from './caller.ts.txt?raw'
import fieldtagsModule from './fieldtags.module.ts.txt?raw'
import body from './internal/body.ts.txt?raw'
import call from './internal/call.ts.txt?raw'
import chain from './internal/chain.ts.txt?raw'
import classes from './internal/classes.ts.txt?raw'
import envelope from './internal/envelope.ts.txt?raw'
import graphql from './internal/graphql.ts.txt?raw'
import handler from './internal/handler.ts.txt?raw'
import hooks from './internal/hooks.ts.txt?raw'
import passthrough from './internal/passthrough.ts.txt?raw'
import pipedChanges from './internal/piped-changes.ts.txt?raw'
import prepare from './internal/prepare.ts.txt?raw'
import problems from './internal/problems.ts.txt?raw'
import refusal from './internal/refusal.ts.txt?raw'
import result from './internal/result.ts.txt?raw'
import rules from './internal/rules.ts.txt?raw'
import startUp from './internal/start-up.ts.txt?raw'
import subscription from './internal/subscription.ts.txt?raw'
import values from './internal/values.ts.txt?raw'
import refusalFilter from './refusal.filter.ts.txt?raw'
import rulesInterceptor from './rules.interceptor.ts.txt?raw'

/** The files of a Nest app's folder `fieldtags`, by their paths in it. */
export const TEMPLATES: Record<string, [purpose: string, text: string]> = {
  'caller.ts': ['say who is calling', caller],
  'rules.interceptor.ts': ['filter results, and refuse handlers without rules', rulesInterceptor],
  'body.pipe.ts': ['filter request bodies', bodyPipe],
  'refusal.filter.ts': ['answer a refused body with 400 or 403', refusalFilter],
  'fieldtags.module.ts': ['apply these to every handler', fieldtagsModule],
  'internal/body.ts': ['show a body to pipes and Swagger', body],
  'internal/call.ts': ['filter one value', call],
  'internal/chain.ts': ['place the filter among your interceptors', chain],
  'internal/classes.ts': ['keep the classes of filtered values', classes],
  'internal/envelope.ts': ['find a result in its envelope', envelope],
  'internal/graphql.ts': ['filter resolvers and fields', graphql],
  'internal/handler.ts': ["read a handler's decorators", handler],
  'internal/hooks.ts': ['reach every transport', hooks],
  'internal/passthrough.ts': ['filter what a route sends by itself', passthrough],
  'internal/piped-changes.ts': ['keep what pipes did to an update', pipedChanges],
  'internal/prepare.ts': ['finish decorated handlers', prepare],
  'internal/problems.ts': ['tell what is wrong with a handler', problems],
  'internal/refusal.ts': ["turn a refused body into Nest's exceptions", refusal],
  'internal/result.ts': ['tell values from files, events and redirects', result],
  'internal/rules.ts': ['describe a result of permissions()', rules],
  'internal/start-up.ts': ['check every handler at start-up', startUp],
  'internal/subscription.ts': ['filter the events of subscriptions', subscription],
  'internal/values.ts': ['tell plain values from objects', values],
}

/** How a project writes its files. */
export interface Style {
  /** That of a relative import. */
  extension: '.js' | ''
  lineEnd: string
}

export function textOf(name: string, { extension, lineEnd }: Style): string {
  return TEMPLATES[name]![1].replace(/(?<=from '\.[\w./-]+)\.js(?=')/g, extension).replace(
    /\r?\n/g,
    lineEnd,
  )
}
