#!/usr/bin/env node
import { readText } from '@fieldtags/core/node'
import { program } from 'commander'
import { transform } from './api/transform.ts'

program.command('expand <file>').action(async (file: string) => {
  const source = readText(file) ?? ''
  process.stdout.write((await transform(source, file))?.code ?? source)
})
await program.parseAsync()
