import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { describe } from 'vitest'
import { disguised, link, model, testChanges, tsconfig, view } from './support.ts'

const UNTAGGED = model().replace('  /** @pex user:r */\n  netPay', '  netPay')
const manifest = (version, types) => JSON.stringify({ name: 'models', version, types })
const settings = (fieldtags) => JSON.stringify({ name: 'app', type: 'module', fieldtags })
const FROM_PACKAGE = view("import type { Model } from 'models'")
const HALF = 'export interface Model {\n  /** @pex user:r */\n  id: number\n}\n'
const adding = (reader) => `export {}
declare module './model' {
  interface Model {
    /** @pex ${reader}:r */
    netPay: number
  }
}
`

describe('a warm cache', () => {
  testChanges(
    {
      "an edit that keeps a file's size and time": {
        files: { 'model.ts': model() },
        change: disguised('model.ts', /user(?=:r \*\/\n {2}netPay)/, 'boss'),
      },
      'such an edit to the file of the call': {
        files: { 'model.ts': model() },
        change: disguised('main.ts', "'user'", "'none'"),
        after: '',
      },
      'a new file that takes over an import': {
        files: { 'model/index.ts': model() },
        change: { 'model.ts': model('boss') },
      },
      'a deleted file': {
        files: { 'model.ts': model() },
        change: (folder) => rmSync(join(folder, 'model.ts')),
        after: 'unresolved-type',
      },
      'a file behind a barrel that comes to export the name too': {
        files: {
          'model.ts': "export * from './one'\nexport * from './other'\n",
          'one.ts': model(),
          'other.ts': 'export {}\n',
        },
        change: { 'other.ts': model('boss') },
        after: 'unresolved-type',
      },
      'an upgraded package': {
        files: {
          'main.ts': FROM_PACKAGE,
          'node_modules/models/package.json': manifest('1.0.0', 'one.d.ts'),
          'node_modules/models/one.d.ts': model(),
        },
        change: {
          'node_modules/models/package.json': manifest('2.0.0', 'two.d.ts'),
          'node_modules/models/two.d.ts': model('boss'),
        },
      },
      'a link to a package that leads to another version': {
        files: {
          'main.ts': FROM_PACKAGE,
          'node_modules/.store/one/package.json': manifest('1.0.0', 'index.d.ts'),
          'node_modules/.store/one/index.d.ts': model(),
          'node_modules/.store/two/package.json': manifest('1.0.0', 'index.d.ts'),
          'node_modules/.store/two/index.d.ts': model('boss'),
        },
        setUp: (folder) =>
          link(join(folder, 'node_modules/models'), join(folder, 'node_modules/.store/one')),
        change: (folder) =>
          link(join(folder, 'node_modules/models'), join(folder, 'node_modules/.store/two')),
      },
      'a changed setting in package.json': {
        files: { 'model.ts': UNTAGGED },
        change: { 'package.json': settings({ untagged: 'deny' }) },
      },
      'a changed option': {
        files: { 'model.ts': UNTAGGED },
        change: { 'options.json': '{ "untagged": "deny" }' },
      },
      "a new package.json nearer to the type's file": {
        files: { 'model/index.ts': UNTAGGED },
        change: { 'model/package.json': settings({ untagged: 'deny' }) },
      },
      'a changed tsconfig that another extends': {
        files: {
          'main.ts': FROM_PACKAGE,
          'tsconfig.json': '{ "extends": "./base.json" }',
          'base.json': tsconfig({ paths: { models: ['./open.ts'] } }),
          'open.ts': model(),
          'shut.ts': model('boss'),
        },
        change: disguised('base.json', 'open', 'shut'),
      },
      'a new augmentation': {
        files: { 'model.ts': HALF },
        change: { 'more.ts': adding('user') },
        before: 'id',
        after: 'id,netPay',
      },
      'a plain file that becomes an augmentation with a rule': {
        files: { 'model.ts': UNTAGGED, 'more.ts': 'export {}\n' },
        change: { 'more.ts': adding('boss') },
      },
      'a new global declaration': {
        files: { 'main.ts': view(''), 'one.d.ts': UNTAGGED.replace('export ', '') },
        change: { 'two.d.ts': 'interface Model {\n  /** @pex boss:r */\n  netPay: number\n}\n' },
      },
    },
    { loads: 'parser' },
  )
})
