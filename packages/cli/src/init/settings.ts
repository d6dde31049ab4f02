import { readJson } from '@fieldtags/core/node/folders'
import { join, relative } from 'pathe'
import type { App } from './app.ts'
import type { Use } from './in-use.ts'
import { addAt, configsOf } from './literals.ts'
import type { Value } from './source.ts'

interface Setting {
  name: string
  value: Value
  /** What the value does for the user. */
  effect: string
  /** What it could do to code that was written without it. */
  risk: string
}

const FIRST_ROLES = ['admin', 'user']

function safeSettings(app: App): Setting[] {
  const shared = workspaceRoles(app)
  return [
    {
      name: 'untagged',
      value: 'error',
      effect: 'each field of a tagged type needs a rule',
      risk: 'fail the build for untagged fields',
    },
    {
      name: 'strict',
      value: true,
      effect: 'the values of a body are checked against their types',
      risk: 'refuse bodies that pass today',
    },
    {
      name: 'roles',
      value: shared ?? FIRST_ROLES,
      effect: `a misspelt role stops the build. ${shared ? 'Another package of the workspace has this list' : 'Put your own roles there'}`,
      risk: 'refuse roles that your tags name',
    },
    {
      name: 'unfiltered',
      value: 'error',
      effect: '"fieldtags check" fails for a protected field that leaves unfiltered',
      risk: 'fail "fieldtags check" for routes that pass today',
    },
  ]
}

/** Types travel between the packages of a workspace, so they should agree on the roles. */
function workspaceRoles({ workspace }: App): string[] | undefined {
  return ['.', ...(workspace?.members ?? [])]
    .map((folder) => workspace && readJson(join(workspace.root, folder, 'package.json')))
    .map((manifest): unknown => Object(manifest?.fieldtags).roles)
    .find((roles): roles is string[] => Array.isArray(roles))
}

/** The safe value of each setting that package.json leaves open. */
function missingSettings(app: App): Record<string, Value> {
  return Object.fromEntries(
    safeSettings(app)
      .filter(({ name }) => !Object.hasOwn(Object(app.manifest.fieldtags), name))
      .map(({ name, value }) => [name, value]),
  )
}

const stepFor = (values: object): string => `Add "fieldtags": ${JSON.stringify(values)}.`

/** For a package that `init` leaves as it is. */
export function suggestSettings(app: App): void {
  const values = missingSettings(app)
  if (Object.keys(values).length > 0) app.steps.add(`${app.manifestPath}: ${stepFor(values)}`)
}

/** Sets the safest settings unless fieldtags is in `use` already, and says of each what became of it. */
export function addSettings(app: App, use: Use | undefined): void {
  const own: Record<string, unknown> = Object(app.manifest.fieldtags)
  const values = missingSettings(app)
  const before = app.read(app.manifestPath)
  if (!use && Object.keys(values).length > 0)
    app.edit(
      app.manifestPath,
      { purpose: 'choose the safe settings', step: stepFor(values) },
      (source) => addAt(source, configsOf(source)[0]!, ['fieldtags'], values),
    )
  const wereSet = app.read(app.manifestPath) !== before
  for (const { name, value, effect, risk } of safeSettings(app)) {
    if (Object.hasOwn(own, name))
      app.notes.add(`Left ${name}: ${JSON.stringify(own[name])}, which ${app.manifestPath} sets.`)
    else if (wereSet) app.notes.add(`Set ${name}: ${JSON.stringify(value)}, so ${effect}.`)
    else if (use)
      app.notes.add(
        `Left ${name} unset, because ${relative(app.root, use.path)} has ${use.what} already: ${JSON.stringify(value)} could ${risk}.`,
      )
  }
}
