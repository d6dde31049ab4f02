import { existsSync } from 'node:fs'
import { readText } from '@fieldtags/core/node'
import { foldersFrom, readJson } from '@fieldtags/core/node/folders'
import { dirname, join, relative } from 'pathe'
import { globSync } from 'tinyglobby'

/** A repository of several packages, as npm, pnpm, Yarn, Bun, Lerna or Nx has it. */
export interface Workspace {
  root: string
  /** Their folders, from the root. Nx's projects count, with or without a package.json. */
  members: string[]
  isNx: boolean
}

/** The workspace whose root or member a folder is. */
export function workspaceOf(folder: string): Workspace | undefined {
  for (const root of foldersFrom(folder)) {
    const isNx = existsSync(join(root, 'nx.json'))
    const members = membersOf(root, isNx)
    if (members.length > 0 && (root === folder || members.includes(relative(root, folder))))
      return { root, members, isNx }
  }
  return undefined
}

/** The folders of the packages that depend on a member, at any remove. */
export function dependentsOf({ root, members }: Workspace, folder: string): string[] {
  const manifests = new Map(
    ['.', ...members].map((path) => [join(root, path), readJson(join(root, path, 'package.json'))]),
  )
  const found = new Set([folder])
  for (const used of found) {
    const name = manifests.get(used)?.name
    for (const [path, manifest] of manifests) {
      const lists = [manifest?.dependencies, manifest?.devDependencies, manifest?.peerDependencies]
      if (lists.some((list) => Object.hasOwn(Object(list), String(name)))) found.add(path)
    }
  }
  return [...found].slice(1)
}

function membersOf(root: string, isNx: boolean): string[] {
  const { workspaces } = readJson(join(root, 'package.json')) ?? {}
  const folders = [
    Array.isArray(workspaces) ? workspaces : Object(workspaces).packages,
    readJson(join(root, 'lerna.json'))?.packages,
    pnpmPackages(readText(join(root, 'pnpm-workspace.yaml')) ?? ''),
  ]
    .flat()
    .filter((pattern): pattern is string => typeof pattern === 'string')
  const patterns = folders.map((pattern) => `${pattern.replace(/\/$/, '')}/package.json`)
  if (isNx) patterns.push('**/project.json')
  if (patterns.length === 0) return []
  const found = globSync(patterns, { cwd: root, ignore: ['**/node_modules/**', '**/dist/**'] })
  return [...new Set(found.map((path) => dirname(path)))].filter((path) => path !== '.').sort()
}

/** The list under `packages`, with its items on lines of their own or in brackets. */
function pnpmPackages(yaml: string): string[] {
  const text = yaml.replace(/(^|\s)#.*/g, '$1')
  const [, inline, block] =
    /^["']?packages["']?:\s*?(?:\[([^\]]*)\]|((?:\r?\n\s*-.*)+))/m.exec(
      text.replace(/[ \t]+$/gm, ''),
    ) ?? []
  const items = inline?.split(',') ?? block?.split(/\n\s*-/) ?? []
  return items.map((item) => item.trim().replace(/^(["'])(.*)\1$/, '$2')).filter(Boolean)
}
