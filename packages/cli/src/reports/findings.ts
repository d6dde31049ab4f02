import { type Diagnostic, FieldtagsError } from '@fieldtags/core'
import { pathProblems, rolesDerivedIn, underivedRoles } from '@fieldtags/core/check/derivations'
import type { PermissionsOptions } from '@fieldtags/core/check/options'
import { missingOwnRules } from '@fieldtags/core/check/own-rules'
import { RuleBook } from '@fieldtags/core/check/rules'
import { similarRoles } from '@fieldtags/core/check/similar-roles'
import { diagnose } from '@fieldtags/core/diagnostics/diagnostic'
import { isError, type Problem } from '@fieldtags/core/diagnostics/problem'
import { checkFile } from '@fieldtags/core/expand/file'
import { planCall } from '@fieldtags/core/expand/permissions'
import { secondOpinion } from '@fieldtags/core/expand/second-opinion'
import { callsIn, declaredTypes } from '@fieldtags/core/expand/survey'
import { membersOf, type Struct, type TagRule } from '@fieldtags/core/model/model'
import { addTagsOf } from '@fieldtags/core/resolve/inferred/carried'
import type { Scan } from '../scan.ts'
import { literalProblems, literalTags } from './lost-tags.ts'
import { schemaProblems } from './prisma.ts'

/** Without a call, a missing list of roles or an untagged field is not yet wrong. These always are. */
const WRONG_ANYWHERE = ['unknown-role', 'access-length', 'misplaced-provided']

/** What one file says of roles: those that its tags or calls derive, and its rules. */
export interface Roles {
  derived: string[]
  rules: TagRule[]
}

/** All that a build would report, and what is wrong with tags that no call reaches yet. */
export function findingsOf(scan: Scan): Diagnostic[] {
  return diagnose(problemsOf(scan), process.cwd())
}

/**
 * The same, as problems. A scan of one file among many is given the roles `elsewhere`. It leaves out
 * what only all calls together can tell, and the compiler's second opinion.
 */
export function problemsOf(scan: Scan, elsewhere?: () => Roles[]): Problem[] {
  const problems: Problem[] = []
  const derived = new Set<string>()
  const structs: Struct[] = []
  const carried = new Set<string>()
  const declared = new Set<string>()
  const undeclared: TagRule[] = []
  const attempt = (path: string, work: Parameters<Scan['inspect']>[1]): void => {
    try {
      scan.inspect(path, work)
    } catch (error) {
      if (!(error instanceof FieldtagsError)) throw error
      problems.push(...error.problems)
    }
  }

  const paths: string[] = []
  for (const { path } of scan.visitTagged()) {
    paths.push(path)
    attempt(path, (workspace, resolvers) => {
      // Among all tags, it is clearer than among those of one call which spelling is the slip.
      const isJudgedBelow = ({ code, place }: Problem): boolean =>
        code === 'similar-role' && scan.files.includes(place.file.path)
      problems.push(...checkFile(workspace).problems.filter((one) => !isJudgedBelow(one)))
      for (const call of callsIn(workspace, resolvers, [])) {
        for (const role of (call.options as PermissionsOptions).derive ?? []) derived.add(role)
        const own: Problem[] = []
        const plan = call.macro === 'permissions' ? planCall(call, own) : undefined
        if (plan && !elsewhere && !own.some(isError)) problems.push(...secondOpinion(call, plan))
        for (const role of plan?.declaresRoles ? plan.roles : []) declared.add(role)
        structs.push(...(plan?.objects.flatMap((object) => object.structs) ?? []))
        addTagsOf(call.subject.type.get(), carried)
      }
    })
  }
  const ofRules: ((byTags: string[]) => Problem[])[] = []
  const reported = new Set(problems.map(keyOf))
  const before = problems.length
  for (const path of paths) {
    attempt(path, (workspace, resolvers) => {
      const hasLiterals = literalTags(resolvers).length > 0
      for (const { type, whole, place } of declaredTypes(resolvers.with())) {
        if (hasLiterals) addTagsOf(whole.get(), carried)
        const own = membersOf(type.get()).filter((member) => member.kind === 'struct')
        for (const struct of own)
          problems.push(...struct.problems, ...missingOwnRules(struct), ...pathProblems(struct))
        structs.push(...own)
        // Which roles are derived is known only once every type has been seen.
        ofRules.push((byTags) => {
          const found: Problem[] = []
          const book = new RuleBook(workspace, { derived: [...derived, ...byTags], place }, found)
          for (const struct of own) for (const field of struct.fields) book.ruleOf(field, struct)
          for (const rule of book.undeclared) undeclared.push(rule)
          return found.filter(({ code }) => WRONG_ANYWHERE.includes(code))
        })
      }
      problems.push(...resolvers.strays)
    })
  }
  const others = structs.length > 0 && elsewhere ? elsewhere() : []
  const byTags = [
    ...new Set([...rolesDerivedIn(structs), ...others.flatMap((roles) => roles.derived)]),
  ]
  problems.push(...ofRules.flatMap((work) => work(byTags)))
  if (!elsewhere) problems.push(...underivedRoles(structs, derived))
  const rivals = undeclared.length > 0 ? others.flatMap(({ rules }) => rules) : []
  problems.push(...similarRoles([...undeclared, ...rivals], [...declared, ...derived, ...byTags]))
  const isSpread = (name: string): boolean =>
    scan.files.some((path) => scan.project.host.readFile(path)?.includes(`...${name}`))
  const isCarried = (key: string): boolean => elsewhere !== undefined || carried.has(key)
  for (const path of paths) {
    attempt(path, (_, resolvers) => {
      problems.push(...literalProblems(resolvers, isCarried, isSpread), ...resolvers.strays)
    })
  }
  if (!elsewhere) problems.push(...schemaProblems(scan))
  return problems.filter((one, position) => position < before || !reported.has(keyOf(one)))
}

function keyOf({ code, place }: Problem): string {
  return `${code} ${place.file.path} ${place.start}`
}
