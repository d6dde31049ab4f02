import { spawnSync } from 'node:child_process'
import { mkdtempSync } from 'node:fs'
import { join } from 'node:path'
import { inject } from 'vitest'
import { environmentWith } from './environment.ts'
import { writeFiles } from './scratch.ts'

/** A user's project with these files, from which the packed package resolves. */
export function userProject(files = {}) {
  const root = mkdtempSync(join(inject('home'), 'app-'))
  writeFiles(root, { 'package.json': '{ "name": "app", "type": "module" }', ...files })
  return root
}

export function exec(cwd, command, args, env = {}) {
  const { status, stdout, stderr } = spawnSync(command, args, {
    cwd,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    env: environmentWith(env),
  })
  // Whether progress is shown depends on how busy the machine is.
  const messages = stderr?.replace(/^Reading file \d+ of \d+\n/gm, '')
  return { status, stdout, stderr: messages, output: stdout + messages }
}

export function node(cwd, ...args) {
  return exec(cwd, process.execPath, args)
}

export function binary() {
  return join(inject('home'), 'node_modules/.bin/fieldtags')
}

/** Runs the installed command as a real process. */
export function cli(cwd, ...args) {
  return exec(cwd, binary(), args)
}
