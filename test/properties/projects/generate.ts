import { posix } from 'node:path'

const MODES = [
  { module: 'nodenext' },
  { module: 'node16', moduleResolution: 'node16' },
  { module: 'esnext', moduleResolution: 'bundler' },
  { module: 'preserve' },
  { module: 'commonjs', moduleResolution: 'bundler' },
  { module: 'commonjs', moduleResolution: 'node10' },
]
const CONDITIONS = ['import', 'require', 'node', 'browser', 'custom', 'types@<5', 'types@>=6.0']
const ADMIN = '/** @pex admin:r */'
const BOTH = '/** @pex admin:r,user:r */'

/**
 * Writes a project in which `User` is reached over several hops, with a twin at each place where it could be
 * found by mistake. Each declaration has a field of its own. Which one counts is for the compiler to say.
 */
export class ProjectWriter {
  files = {}
  /** Symbolic links, each with its target. */
  links = {}
  /** The kinds of thing that it has. */
  features = new Set()
  #random
  #count = 0
  #options
  #manifest
  #modern

  constructor(random) {
    this.#random = random
    const mode = this.#pick(MODES)
    this.#modern = mode.moduleResolution !== 'node10'
    this.#options = { ...mode, strict: true, types: [], ignoreDeprecations: '6.0', paths: {} }
    if (this.#modern && this.#chance(2)) this.#options.customConditions = ['custom']
    this.#manifest = {
      name: 'app',
      type: this.#pick(['module', 'commonjs', undefined]),
      imports: {},
      exports: {},
    }

    const main = `src/main.${this.#pick(['ts', 'ts', 'ts', 'mts', 'cts'])}`
    const uses = [0, 1].map(() => this.#use(main, this.#pick([0, 1, 2, 3])))
    this.main = main
    this.files[main] = [
      "import { permissions } from 'fieldtags/macro'",
      ...uses.map(({ head }) => head),
      `interface Root {\n${BOTH}\nname: number`,
      ...uses.map(({ type }, at) => `field${at}: ${type}`),
      '}\nexport const model = permissions<Root>()',
    ].join('\n')
    this.files['node_modules/fieldtags/macro.d.ts'] = 'export declare function permissions<T>(): T'
    this.#json('node_modules/fieldtags/package.json', { exports: { './macro': './macro.js' } })
    this.#configure()
  }

  #pick = (list) => list[this.#random() % list.length]
  #chance = (inverse) => this.#random() % inverse === 0
  #name = (prefix) => `${prefix}${this.#count++}`
  #json = (path, value) => (this.files[path] = JSON.stringify(value))

  #oneOf(forms) {
    const name = this.#pick(Object.keys(forms).filter((key) => forms[key]))
    this.features.add(name)
    return forms[name]()
  }

  #configure() {
    const config = { compilerOptions: this.#options, include: ['src', 'generated'] }
    this.config = this.#oneOf({
      'one tsconfig': () => (this.#json('tsconfig.json', config), 'tsconfig.json'),
      'an extended tsconfig': () => {
        this.#json('tsconfig.base.json', { compilerOptions: this.#options })
        this.#json('tsconfig.json', { extends: './tsconfig.base.json', include: config.include })
        return 'tsconfig.json'
      },
      'a solution': () => {
        this.#json('tsconfig.json', { files: [], references: [{ path: './tsconfig.app.json' }] })
        this.#json('tsconfig.app.json', config)
        return 'tsconfig.app.json'
      },
      'a named tsconfig': () => {
        this.#json('tsconfig.json', { compilerOptions: { module: 'preserve' } })
        this.#json('tsconfig.app.json', config)
        this.#manifest.fieldtags = { tsconfig: 'tsconfig.app.json' }
        return 'tsconfig.app.json'
      },
    })
    this.#json('package.json', this.#manifest)
  }

  #body(tagged = !this.#chance(3)) {
    return `{\n${this.#name('own')}: number\n${tagged ? ADMIN : ''}\nsecret: number\n}`
  }

  #twin = () => `export interface User ${this.#body(false)}`

  /** One of several files that an import could lead to. */
  #variant(path, depth) {
    this.files[path] = this.#chance(2) ? this.#twin() : this.#module(path, depth)
  }

  /** The text of a module that exports the type `User`. */
  #module(path, depth) {
    const ambient = /\.d\.[cm]?ts$/.test(path)
    const from = () => `'${this.#reach(path, depth - 1)}'`
    const declare = ambient ? 'declare ' : ''
    if (depth <= 0) {
      return this.#oneOf({
        'an interface': () => `export interface User ${this.#body()}`,
        'a class': () => `export declare class User ${this.#body(true)}`,
        'merged interfaces': () =>
          `export interface User ${this.#body()}\nexport interface User ${this.#body()}`,
        'a renamed export': () =>
          `interface User ${this.#body(false)}\ninterface Real ${this.#body()}\nexport type { Real as User }`,
        'an implicit export':
          ambient && (() => `export const flag: 1\ninterface User ${this.#body()}`),
        'export =':
          /\.d\.cts$|node_modules.*\.d\.ts$/.test(path) &&
          (() =>
            `interface User ${this.#body(false)}\ndeclare namespace Lib { const flag: 1\ninterface User ${this.#body()} }\nexport = Lib`),
        'a value of the same name': () =>
          `export declare const User: 1\nexport interface User ${this.#body()}`,
      })
    }
    return this.#oneOf({
      'a re-export': () => `export type { User } from ${from()}`,
      'an import and an export': () => `import type { User } from ${from()}\nexport type { User }`,
      'a barrel that declares the name itself': () =>
        `export * from ${from()}\nexport interface User ${this.#body()}`,
      'a default export': () => {
        const other = this.#name('default')
        this.files[posix.join(path, `../${other}.d.ts`)] =
          `export default interface Real ${this.#body()}\n${this.#twin()}`
        return `export type { default as User } from './${other}.js'`
      },
      'a barrel': () => `export * from ${from()}`,
      'a barrel with a private twin': () =>
        `export * from ${from()}\ninterface User ${this.#body(false)}\nexport declare function seed(): User`,
      'a barrel beside a private twin': () => {
        const other = this.#name('private')
        this.files[posix.join(path, `../${other}.d.ts`)] =
          `interface User ${this.#body(false)}\nexport {}`
        return `export * from './${other}.js'\nexport * from ${from()}`
      },
      'a subtype': () => {
        const { head, type } = this.#use(path, depth - 1)
        const base = this.#name('Base')
        return `${head}\ntype ${base} = ${type}\ninterface Sub extends ${base} { ${this.#name('own')}: number }\nexport type { Sub as User }`
      },
      'an import alias': () =>
        `import type { User as Real } from ${from()}\n${declare}namespace Inner { export type Same = Real }\nexport interface User extends Inner.Same {}`,
    })
  }

  /** How a file names a `User`: the lines that it needs, and the type. */
  #use(path, depth) {
    const name = this.#name('Name')
    const ambient = /\.d\.[cm]?ts$/.test(path)
    const declare = ambient ? 'declare ' : ''
    const from = () => {
      const specifier = this.#reach(path, depth)
      if (/^src\/main\.ts$/.test(path) && this.#chance(3)) this.#augment(specifier)
      return `'${specifier}'`
    }
    const named = () => `import type { User as ${name} } from ${from()}`
    const use = (head, type = name) => ({ head, type })
    return this.#oneOf({
      'a named import': () => use(named()),
      'a namespace import': () => use(`import type * as ${name} from ${from()}`, `${name}.User`),
      'an inline import': () => use('', `import(${from()}).User`),
      'import = require': () => use(`import type ${name} = require(${from()})`, `${name}.User`),
      'a resolution mode':
        this.#modern &&
        (() =>
          use(`${named()} with { 'resolution-mode': '${this.#pick(['import', 'require'])}' }`)),
      'a class expression beside an import':
        !ambient && (() => use(`${named()}\nconst ${name} = class { twin = 1; secret = 1 }`)),
      'namespace blocks': () => {
        const space = this.#pick([name, `${name}.V1`, `${name}.V1.Beta`])
        const inner = this.#name('Inner')
        const blocks = [
          `${declare}namespace ${space} { ${this.#pick(['export', 'export', ''])} interface ${inner} ${this.#body()} }`,
          `${declare}namespace ${space} { export type Same = ${inner} }`,
          `interface ${inner} ${this.#body(false)}`,
        ]
        return use((this.#chance(2) ? blocks : blocks.toReversed()).join('\n'), `${space}.Same`)
      },
      'a global type': () => {
        this.#declareGlobal(`interface ${name} ${this.#body()}`)
        if (this.#chance(2)) this.#declareGlobal(`interface ${name} ${this.#additions()}`)
        return use(this.#chance(4) ? `interface ${name} ${this.#body(false)}` : '')
      },
      'a global namespace': () => {
        this.#declareGlobal(`namespace ${name} { interface User ${this.#body()} }`)
        if (this.#chance(2))
          this.#declareGlobal(`namespace ${name} { interface User ${this.#additions()} }`)
        return use('', `${name}.User`)
      },
      'a mapped type': () =>
        use(
          named(),
          this.#pick([
            `{ [K in keyof ${name}]: ${name}[K] }`,
            `{ readonly [K in keyof ${name}]?: ${name}[K] }`,
          ]),
        ),
    })
  }

  #additions() {
    const rule = this.#pick([ADMIN, BOTH])
    return `{\n${this.#pick([ADMIN, ''])}\nsecret: number\n${this.#name('own')}: number\n${rule}\n${this.#name('own')}: number\n}`
  }

  /** Puts a file that nothing imports by name into the compilation. */
  #include(text, extension) {
    const name = this.#name('ambient')
    const folder = this.#oneOf({
      'a listed file': () => this.#pick(['src', 'src/types']),
      'a file behind a reference': () => {
        this.files[`src/${name}-loader.d.ts`] =
          `/// <reference path="../unlisted/${name}.${extension}" />`
        return 'unlisted'
      },
      'a file behind a bare import': () => {
        this.files[`src/${name}-loader.ts`] = `import '../unlisted/${name}.js'`
        return 'unlisted'
      },
      'a file outside the compilation': this.#chance(4) && (() => 'unlisted'),
    })
    this.files[`${folder}/${name}.${extension}`] = text(folder)
  }

  #declareGlobal(text) {
    this.#oneOf({
      'a script': () => this.#include(() => `declare ${text}`, 'd.ts'),
      'declare global': () =>
        this.#include(() => `export {}\ndeclare global {\n${text}\n}`, this.#pick(['ts', 'd.ts'])),
    })
  }

  #augment(specifier) {
    this.features.add('an augmentation')
    this.#include(
      (folder) => {
        const target = specifier.startsWith('.')
          ? `./${posix.relative(folder, posix.join('src', specifier))}`
          : specifier
        return `import '${target}'\ndeclare module '${target}' {\ninterface User ${this.#additions()}\n}`
      },
      this.#pick(['ts', 'd.ts']),
    )
  }

  /** A specifier by which a file can import a module that exports `User`. */
  #reach(from, depth) {
    const name = this.#name('m')
    const folder = posix.dirname(from)
    const own = folder === 'src'
    const compiled = (stem) => {
      if (this.#chance(2)) this.files[`${stem}.js`] = 'export class User { twin = 1; secret = 1 }'
      if (this.#chance(2)) this.files[`${stem}.d.ts`] = this.#twin()
    }
    const write = (path) => (this.files[path] = this.#module(path, depth))
    const output = () => {
      Object.assign(this.#options, { rootDir: '.', outDir: 'dist' })
      compiled(`dist/src/${name}`)
      write(`src/${name}.ts`)
      return `./dist/src/${name}.js`
    }
    return this.#oneOf({
      'a relative path': () => {
        const flavour = this.#pick(['', '', '', 'c'])
        const kind = from.includes('node_modules') || this.#chance(3) ? 'd.' : ''
        if (!kind && !flavour) compiled(`${folder}/${name}`)
        write(`${folder}/${name}.${kind}${flavour}ts`)
        return `./${name}.${flavour}js`
      },
      'a module suffix':
        this.#chance(3) &&
        (() => {
          this.#options.moduleSuffixes = ['.native', '']
          this.files[`${folder}/${name}.d.ts`] = this.#twin()
          write(`${folder}/${name}.native.d.ts`)
          return `./${name}.js`
        }),
      rootDirs:
        own &&
        (() => {
          this.#options.rootDirs = ['src', 'generated']
          write(`generated/${name}.ts`)
          return `./${name}.js`
        }),
      paths: () => {
        this.#package(name, 0)
        write(`packages/${name}/src/index.ts`)
        this.#json(`packages/${name}/package.json`, {
          name: `${name}-source`,
          type: this.#manifest.type,
        })
        this.#json(`packages/${name}/tsconfig.json`, { compilerOptions: { module: 'preserve' } })
        const targets = [`./packages/${name}/src/index.ts`]
        this.#options.paths[this.#pick([name, name, `${name}*`])] ??= this.#chance(2)
          ? targets
          : ['./missing.ts', ...targets]
        return name
      },
      'imports of an output':
        own &&
        this.#modern &&
        (() => {
          const target = output()
          this.#manifest.imports[`#${name}`] = this.#chance(2)
            ? target
            : { types: target.replace('.js', '.d.ts'), default: target }
          return `#${name}`
        }),
      'imports with conditions':
        own &&
        this.#modern &&
        (() => {
          this.#manifest.imports[`#${name}`] = this.#conditions('.', `src/${name}`, depth)
          return `#${name}`
        }),
      "the package's own name":
        own &&
        this.#modern &&
        (() => {
          this.#manifest.exports[`./${name}`] = output()
          return `app/${name}`
        }),
      'a package': () => this.#package(name, depth),
      'an ambient module': () => {
        if (this.#chance(2)) this.#package(name, 0)
        this.#include(
          () =>
            `declare module '${name}' {\n${this.#pick(['export', ''])} interface User ${this.#body()}\n}`,
          'd.ts',
        )
        return name
      },
    })
  }

  #conditions(home, stem, depth) {
    const keys = [...new Set([0, 1, 2].map(() => this.#pick(CONDITIONS))), 'default']
    return Object.fromEntries(
      keys.map((key, at) => {
        const flavour = this.#pick(['', '', 'c'])
        this.#variant(posix.join(home, `${stem}-${at}.d.${flavour}ts`), at === 0 ? depth : 0)
        return [key, `./${stem}-${at}.${flavour}js`]
      }),
    )
  }

  #package(name, depth) {
    let home = `node_modules/${name}`
    if (this.#chance(4)) {
      this.features.add('a workspace')
      this.links[home] = home = `workspaces/${name}`
    }
    const manifest = {
      name,
      version: '1.0.0',
      type: this.#pick([undefined, undefined, 'commonjs', this.#manifest.type]),
    }
    this.#oneOf({
      'a types field': () => {
        this.files[`${home}/index.d.ts`] = this.#twin()
        this.#variant(`${home}/lib/main.d.ts`, depth)
        manifest.types = 'lib/main.d.ts'
      },
      'exports with conditions': () => {
        this.#variant(`${home}/index.d.ts`, 0)
        manifest.exports = { '.': this.#conditions(home, 'entry', depth) }
      },
      typesVersions: () => {
        manifest.types = 'index.d.ts'
        manifest.typesVersions = {
          [this.#pick(['<5', '<7', '>=6.0', '>=7'])]: { '*': ['other/*'] },
        }
        this.#variant(`${home}/index.d.ts`, 0)
        this.#variant(`${home}/other/index.d.ts`, depth)
      },
      '@types': () => {
        manifest.main = 'index.js'
        this.files[`${home}/index.js`] = 'export class User { twin = 1; secret = 1 }'
        this.#variant(`node_modules/@types/${name}/index.d.ts`, depth)
      },
      'a package of ambient blocks': () => {
        this.files[`${home}/index.d.ts`] =
          `/// <reference path="./more.d.ts" />\ndeclare module '${name}' { interface User extends Base {} }\ninterface Base { twin: number }`
        this.files[`${home}/more.d.ts`] =
          `declare module '${name}' { interface Base ${this.#body()} }`
      },
    })
    this.#json(`${home}/package.json`, manifest)
    return name
  }
}
