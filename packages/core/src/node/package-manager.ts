import { existsSync } from 'node:fs'
import { join } from 'pathe'
import { foldersFrom, readJson } from './folders.ts'

/** The commands that advice names. */
export interface PackageManager {
  install: string
  addDev: string
  /** The flag without which it refuses to add to the root of a workspace. */
  atRoot?: string
  /** What runs an installed command. */
  exec: string
}

const MANAGERS = {
  npm: { install: 'npm install', addDev: 'npm install --save-dev', exec: 'npx' },
  pnpm: { install: 'pnpm install', addDev: 'pnpm add --save-dev', exec: 'pnpm exec', atRoot: '-w' },
  yarn: { install: 'yarn install', addDev: 'yarn add --dev', exec: 'yarn', atRoot: '-W' },
  bun: { install: 'bun install', addDev: 'bun add --dev', exec: 'bunx' },
} satisfies Record<string, PackageManager>

type Name = keyof typeof MANAGERS

/** npm's comes last, since one `npx` or `npm install` by mistake leaves it in any project. */
const TRACES: [file: string, manager: Name][] = [
  ['pnpm-lock.yaml', 'pnpm'],
  ['pnpm-workspace.yaml', 'pnpm'],
  ['yarn.lock', 'yarn'],
  ['bun.lock', 'bun'],
  ['bun.lockb', 'bun'],
  ['package-lock.json', 'npm'],
]

function named(text: unknown): Name | undefined {
  return /^(npm|pnpm|yarn|bun)[@/]/.exec(String(text))?.[1] as Name | undefined
}

/** By the nearest `packageManager` field or lock file, or else by what started this process. */
export function packageManagerOf(root: string): PackageManager {
  for (const folder of foldersFrom(root)) {
    const name =
      named(readJson(join(folder, 'package.json'))?.packageManager) ??
      TRACES.find(([file]) => existsSync(join(folder, file)))?.[1]
    if (name) return MANAGERS[name]
  }
  return MANAGERS[named(process.env.npm_config_user_agent) ?? 'npm']
}

/** Advice that names npm's command, with that of the project's package manager in its place. */
export function forPackageManager(advice: string, root: string): string {
  return advice.replace(MANAGERS.npm.addDev, packageManagerOf(root).addDev)
}
