import { readdirSync, readFileSync, statSync } from 'node:fs'
import { extname, join } from 'node:path'
import { REPO } from './scratch.ts'

/** The fixtures of one kind, each as the files of a project. */
export function fixtures(kind) {
  const directory = join(REPO, 'test/fixtures', kind)
  return readdirSync(directory)
    .filter((entry) => !entry.endsWith('.txt'))
    .map((entry) => {
      const path = join(directory, entry)
      const single = statSync(path).isFile()
      const files = single
        ? { [`main${extname(entry)}`]: readFileSync(path, 'utf8') }
        : filesIn(path)
      const name = single ? entry.slice(0, -extname(entry).length) : entry
      const main = Object.keys(files).find((file) => file.startsWith('main.'))
      return { name, files, main, expected: join(directory, `${name}.txt`) }
    })
}

function filesIn(directory) {
  return Object.fromEntries(
    readdirSync(directory, { recursive: true })
      .filter((file) => statSync(join(directory, file)).isFile())
      .map((file) => [
        file.replace('_packages', 'node_modules'),
        readFileSync(join(directory, file), 'utf8'),
      ]),
  )
}
