import { readJson } from '@fieldtags/core/node/folders'
import { join } from 'pathe'
import type { App } from './app.ts'
import { commandsOf } from './shell.ts'

const NO_ENTRY = `expands no macros, and fieldtags has no entry for it. Compile the files that have macros with "fieldtags build", or use "fieldtags generate".`

/** Tools with a bundler inside, whose configs we don't edit, and the entry for each. */
const HOSTED: Record<string, string> = {
  astro: 'fieldtags/vite',
  nuxt: 'fieldtags/vite',
  babel: 'fieldtags/babel',
  unbuild: 'fieldtags/rollup',
}

/** Tools that compile TypeScript and that no entry serves, each with what follows its name in the step. */
const UNSERVED: Record<string, string> = {
  'ts-node-dev': `would keep an old rule after a restart, so it gets no macros. Run "tsx watch --import fieldtags/register" or nodemon with ts-node.`,
  swc: NO_ENTRY,
  ng: NO_ENTRY,
  ncc: NO_ENTRY,
  parcel: NO_ENTRY,
  pkgroll: NO_ENTRY,
  'react-scripts': NO_ENTRY,
  wrangler: NO_ENTRY,
}

/** Nx's executors that compile without a config file of the tool's own. */
const NX_EXECUTORS = /^@n(?:x|rwl)\/(?:js:(?:tsc|swc)|esbuild:esbuild)$/

/** Lists each compiler that `init` leaves as it is, so that none is passed over in silence. */
export function listOtherCompilers(app: App): void {
  for (const [tool, entry] of Object.entries(HOSTED)) {
    const configs = [...app.configs(tool), ...app.filesNamed(new RegExp(`^\\.${tool}rc`))]
    if (app.runs(tool).length > 0 && !configs.some((path) => app.read(path).includes(entry)))
      app.steps.add(`Add the plugin from '${entry}' to the config of ${tool}.`)
  }
  const tools = new Set(app.commands.map(({ tool }) => (tool === 'tsnd' ? 'ts-node-dev' : tool)))
  // A build script may start it. Nest's own builder is Nest's step.
  if (app.manifest.devDependencies?.['@swc/cli'] && !app.toolchains.has('Nest')) tools.add('swc')
  for (const [tool, advice] of Object.entries(UNSERVED))
    if (tools.has(tool)) app.steps.add(`${tool} ${advice}`)

  const project = readJson(join(app.root, 'project.json')) ?? Object(app.manifest.nx)
  for (const [name, target] of Object.entries(Object(project.targets))) {
    const { executor, command, options } = Object(target)
    const lines = [command, options?.command, options?.commands].flat()
    const compiler = NX_EXECUTORS.test(executor)
      ? executor
      : lines
          .flatMap((line) => commandsOf(String(line?.command ?? line), {}))
          .find(
            ({ tool, args }) =>
              /^(tsc|tsx|swc)$/.test(tool) && !/noEmit|fieldtags/.test(args.join()),
          )?.tool
    if (compiler)
      app.steps.add(
        `The Nx target "${name}" compiles with ${compiler}, which expands no macros. Give it the command "fieldtags build -p <its tsconfig>", or build with webpack or Vite.`,
      )
  }
}
