import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { flatFields, flatInterface, MACRO_IMPORT } from '../fixtures/flat.ts'
import { alternate, writeProject } from '../processes.ts'
import { median, ratio, type Section } from '../results.ts'

const ROLES = ['admin', 'user', 'guest']
const BIN = join(import.meta.dirname, 'node_modules/.bin')
const TSC = join(import.meta.dirname, 'node_modules/typescript/bin/tsc')

/** Each type has ten fields, one of them its own, and is used once. */
function* project(count: number, generated: boolean): Generator<[string, string]> {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: 'nodenext',
    lib: ['es2023'],
    types: [],
  }
  yield ['tsconfig.json', JSON.stringify({ compilerOptions })]
  yield ['package.json', '{ "name": "app", "type": "module" }']
  for (let id = 0; id < count; id++) {
    const views = ROLES.map((role) => {
      const fields = flatFields(10).filter(({ rule }) => rule.includes(role))
      return `export interface ${role}View {\n${fields.map(({ name, type }) => `  ${name}: ${type}\n`).join('')}}\n`
    })
    const declared = generated
      ? `${MACRO_IMPORT}const Models = permissions<Model${id}>()\n`
      : `${views.join('')}interface Views { ${ROLES.map((role) => `${role}: ${role}View`).join('; ')} }
declare const Models: { extract<Role extends keyof Views>(value: Model${id}, role: Role): Views[Role] }\n`
    const use = `export const show = (value: Model${id}): string => Models.extract(value, 'user').name\n`
    yield [
      `model${id}.ts`,
      (declared + flatInterface(`Model${id}`, 10) + use).replaceAll('title:', `title${id}:`),
    ]
  }
}

function timeOf(root: string, skipLibCheck: boolean): number {
  const start = performance.now()
  execFileSync(process.execPath, [TSC, '-p', root, '--skipLibCheck', String(skipLibCheck)], {
    stdio: 'inherit',
  })
  return performance.now() - start
}

export function types(): Section {
  const roots = {
    hand: writeProject('hand', project(1000, false)),
    generated: writeProject('generated', project(1000, true)),
    fourfold: writeProject('fourfold', project(4000, true)),
  }
  for (const cwd of [roots.generated, roots.fourfold])
    execFileSync(join(BIN, 'fieldtags'), ['types'], { cwd, stdio: 'pipe' })
  const checked = alternate(['hand', 'generated', 'fourfold'], (side) => timeOf(roots[side], false))
  const skipped = alternate(['hand', 'generated'], (side) => timeOf(roots[side], true))
  return {
    title: 'tsc on 1,000 tagged types',
    results: [
      ratio(
        'Generated / hand-written views',
        median(checked.generated),
        median(checked.hand),
        'ms',
      ),
      ratio('The same with `skipLibCheck`', median(skipped.generated), median(skipped.hand), 'ms'),
      ratio('4,000 types / 1,000', median(checked.fourfold), median(checked.generated), 'ms'),
    ],
  }
}
