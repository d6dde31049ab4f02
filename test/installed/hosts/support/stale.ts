import { readdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { globSync } from 'tinyglobby'
import { afterAll, beforeAll, expect, test, vi } from 'vitest'
import { exec } from '../../../support/installed.ts'
import { writeFiles } from '../../../support/scratch.ts'
import { background, PATIENCE } from './background.ts'
import {
  changeQuietly,
  FILES,
  model,
  names,
  NOTHING,
  OPEN,
  QUIET_CHANGES,
  row,
  staleProject,
  table,
  TIGHT,
  tsconfig,
  view,
} from './stale-project.ts'

/** For a watch mode that writes into `dist`. Running an unchanged bundle again would only slow the watcher down. */
export function watching(args, bundle) {
  return (root) => {
    let known, output
    function look() {
      const stamps = stampsIn(join(root, 'dist'))
      if (stamps !== known) output = exec(root, process.execPath, [bundle]).output
      known = stamps
      return output
    }
    return { running: background(root, args), look }
  }
}

function stampsIn(folder) {
  const stamps = globSync('**', { cwd: folder }).map((name) => {
    const stats = statSync(join(folder, name), { throwIfNoEntry: false })
    return [name, stats?.ino, stats?.size, stats?.ctimeMs]
  })
  return stamps.sort().join('\n')
}

/** For a cache on disk. Each look is a new process, and the first must already be right. */
export function restarting(args, bundle) {
  return (root) => ({
    look() {
      const { status, output } = exec(root, process.execPath, args)
      return status === 0 && bundle
        ? output + exec(root, process.execPath, [bundle]).output
        : output
    },
  })
}

/**
 * The tests that every watch mode and cache must pass, in order, on one project. `start(root)` gives
 * `look()`, whose text holds what `src/seen.ts` exports, and `running` if a process stays up.
 * A host that prints "built FILE" for each module that it compiles sets `selective`. One that
 * compiles by the tsconfig gives `compilerOptions`.
 * With `warm`, the host is stopped and started once more, so that it begins with all from our cache.
 */
export function testNeverStale({
  files,
  start,
  selective = false,
  declarations = true,
  compilerOptions = {},
  warm = false,
}) {
  let root, host, last

  const look = async () => {
    last = await host.look()
    // A look blocks this thread. What the host printed meanwhile must not count for the next edit.
    await setTimeout(10)
    return JSON.parse(/\{"typeOnly".*?\}/.exec(last)?.[0] ?? '{}')
  }
  const printed = () => (host.running?.output ?? '') + last
  const until = async (check, again = () => {}) => {
    if (!host.running) return check(await look())
    let saved = Date.now()
    await vi.waitFor(async () => {
      // A watcher starts some time after its build, and misses what is saved before that.
      if (Date.now() - saved > 5000) {
        await again()
        saved = Date.now()
      }
      check(await look())
    }, PATIENCE)
  }
  const shows = (name, keys, again) =>
    until((seen) => expect(seen[name], printed().slice(-3000)).toBe(keys), again)
  const save = (changes) => {
    if (host.running) host.running.output = ''
    const write = () => writeFiles(root, changes)
    write()
    return write
  }
  const reports = (code, again) => until(() => expect(printed()).toContain(code), again)

  beforeAll(async () => {
    root = staleProject({
      'tsconfig.json': tsconfig('./src/models/open.ts', compilerOptions),
      ...files,
    })
    const begin = async () => {
      host = await start(root)
      await until((seen) =>
        expect(Object.values(seen), printed()).toEqual([
          ...Array(names.length - 1).fill(OPEN),
          'no macro yet',
        ]),
      )
    }
    await begin()
    if (warm) {
      await host.running.stop()
      rmSync(join(root, 'dist'), { recursive: true, force: true })
      expect(readdirSync(join(root, 'node_modules/.cache/fieldtags')).length).toBeGreaterThan(10)
      await begin()
    }
    expect(printed()).not.toContain('uncached-types')
  })
  afterAll(() => host?.running?.stop())

  test('follows a change to a comment in a file that holds only types', async () => {
    await shows('typeOnly', TIGHT, save({ 'src/models/type-only.ts': model('boss') }))
  })

  if (selective) {
    test('expands again only the modules that depend on the edited tag', async () => {
      const views = () => [...new Set(printed().match(/(?<=^built .*)views\/\w+/gm))]
      await shows('typeOnly', OPEN, save({ 'src/models/type-only.ts': model() }))
      await expect.poll(views, PATIENCE).toEqual(['views/typeOnly'])
    })
  }

  test('follows each change that keeps the size and time of all that was read', async () => {
    const changes = Object.values(QUIET_CHANGES)
    // A watcher must notice each by itself. For a cache, one more build shows them all.
    for (const group of host.running ? changes.map((one) => [one]) : [changes]) {
      const tight = changeQuietly(root, group)
      await until((seen) => expect(seen, printed().slice(-3000)).toMatchObject(tight))
    }
  })

  test('follows a file that the module also imports at run time', async () => {
    await shows('imported', TIGHT, save({ 'src/models/imported.ts': model('boss') + NOTHING }))
  })

  test('follows a file outside the root', async () => {
    await shows('outside', TIGHT, save({ '../shared/outside.ts': model('boss') }))
  })

  test('follows a table and a helper type that only the compiler reads', async () => {
    await shows('inferred', TIGHT, save({ 'src/models/row.ts': row('netPay') }))
    await shows('inferred', OPEN, save({ 'src/models/row.ts': row('unused') }))
    await shows('inferred', TIGHT, save({ 'src/models/table.ts': table('boss') }))
  })

  test('follows a barrel that points elsewhere', async () => {
    await shows('barrel', TIGHT, save({ 'src/models/barrel.ts': "export * from './tight'\n" }))
  })

  test('follows changed tsconfig paths', async () => {
    await shows(
      'aliased',
      TIGHT,
      save({ 'tsconfig.json': tsconfig('./src/models/tight.ts', compilerOptions) }),
    )
  })

  test('expands a file that gains its first macro, once its type is written', async () => {
    const gained = view("import type { Model } from '../models/gained'")
    await reports('unresolved-type', save({ 'src/views/gained.ts': gained }))
    await shows('gained', OPEN, save({ 'src/models/gained.ts': model() }))
    await shows('gained', TIGHT, save({ 'src/models/gained.ts': model('boss') }))
  })

  test('follows a renamed type file', async () => {
    const rename = () => {
      renameSync(join(root, 'src/models/renamed.ts'), join(root, 'src/models/renamed.d.ts'))
      save({ 'src/models/renamed.d.ts': model('boss') })
    }
    rename()
    await shows('renamed', TIGHT, async () => {
      writeFiles(root, { 'src/models/renamed.ts': model() })
      await setTimeout(1000)
      rename()
    })
  })

  test('follows a new file that takes over an import', async () => {
    await shows('shadowed', TIGHT, save({ 'src/models/shadowed.ts': model('boss') }))
  })

  test('fails when a type file is deleted, and recovers when it is back', async () => {
    save({})
    rmSync(join(root, '../shared/deleted.ts'))
    await reports('unresolved-type', async () => {
      writeFiles(root, { '../shared/deleted.ts': model() })
      await setTimeout(1000)
      rmSync(join(root, '../shared/deleted.ts'))
    })
    await shows('deleted', TIGHT, save({ '../shared/deleted.ts': model('boss') }))
  })

  test('fails for a broken tag, and recovers when it is mended', async () => {
    await reports('malformed-tag', save({ 'src/models/mended.ts': model('boss:x,user') }))
    await shows('mended', TIGHT, save({ 'src/models/mended.ts': model('boss') }))
  })

  test('follows changed settings in package.json', async () => {
    const read = (name) => readFileSync(join(root, name), 'utf8')
    const manifest = { ...JSON.parse(read('package.json')), fieldtags: { naming: 'snake_case' } }
    await shows('settled', 'id,net_pay', save({ 'package.json': JSON.stringify(manifest) }))
  })

  if (declarations) {
    test('keeps the declaration file up to date, and writes it only when it differs', async () => {
      const path = join(root, 'src/fieldtags.d.ts')
      const wide = model('boss').replace('user:r', 'user:r,auditor:r')
      const again = save({ 'src/models/type-only.ts': wide })
      await until(() => expect(readFileSync(path, 'utf8')).toContain('auditor'), again)

      // By the time this edit has come through, a loop would have replaced the file.
      const { ino, mtimeMs } = statSync(path)
      const main = FILES['src/seen.ts'].replace('gained }', "gained, later: 'yes' }")
      await shows('later', 'yes', save({ 'src/seen.ts': main }))
      expect(statSync(path)).toMatchObject({ ino, mtimeMs })
    })
  }
}
