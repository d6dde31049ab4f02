import { createHash } from 'node:crypto'

/** A file that an earlier `init` wrote, and that has a known fault. */
export interface Outdated {
  /** Its name among the templates. */
  name: string
  /** Finds it under any name, and after edits that leave the fault in. */
  mark: RegExp
  fault: string
  /** Of the text as it was written. */
  fingerprint: string
}

const OUTDATED: Outdated[] = [
  {
    name: 'rules.interceptor.ts',
    mark: /class RulesInterceptor\b(?<=Symbol\(['"]response rules['"]\)[^]*)/,
    fault:
      "@Returns doesn't filter a GraphQL field, a hybrid app's microservice or what a route sends through @Res({ passthrough: true }), and it empties envelopes, files and events",
    fingerprint: 'b53691814cdf27cf',
  },
  {
    name: 'body.pipe.ts',
    mark: /\bBodyAndCaller = createParamDecorator\b/,
    fault:
      '@Accept and @Merge switch ValidationPipe off, hide the body from Swagger, and work only in HTTP',
    fingerprint: 'f6c92159e1cc43e4',
  },
  {
    name: 'refusal.filter.ts',
    mark: /class RefusalFilter extends BaseExceptionFilter\b(?<=@Catch\(Refusal\)[^]*)(?![^]*\.getType\b)/,
    fault: 'The filter crashes outside HTTP',
    fingerprint: '0ae64ff90d5c5641',
  },
  {
    name: 'caller.ts',
    mark: /function callerOf\b(?=[^]*?getType\(\) !== ['"]http['"]\)\s*return null)/,
    fault: 'Outside HTTP, every caller counts as signed out',
    fingerprint: '4ceb346b2d17dcd5',
  },
  {
    name: 'fieldtags.module.ts',
    mark: /class FieldtagsModule\b(?<=useClass: RulesInterceptor[^]*)(?<!\bStartUpCheck\b[^]*)/,
    fault: "The app starts though a decorator stands where it can't filter",
    fingerprint: 'a9891faeb9da4509',
  },
]

/** The faults that a source file has, each with where its mark stands. */
export function outdatedIn(text: string): (Outdated & { start: number; end: number })[] {
  if (!text.includes('@nestjs/')) return []
  return OUTDATED.flatMap((outdated) => {
    const found = outdated.mark.exec(text)
    return found ? [{ ...outdated, start: found.index, end: found.index + found[0].length }] : []
  })
}

/** What a formatter changes is no edit, and neither is the extension of an import. */
export function isUnedited(text: string, { fingerprint }: Outdated): boolean {
  const essence = text.replace(/\.js(?=['"])|[\s'",;()]/g, '')
  return createHash('sha256').update(essence).digest('hex').startsWith(fingerprint)
}
