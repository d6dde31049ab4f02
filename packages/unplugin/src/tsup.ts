import { mkdtemp, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import type { OnLoadArgs, OnLoadResult, Plugin, PluginBuild } from 'esbuild'
import esbuildPlugin from './esbuild.ts'
import { checkPluginOptions, type Options } from './options.ts'

type Load = Parameters<PluginBuild['onLoad']>[1]

/**
 * A plugin for tsup's `plugins`. Under `emitDecoratorMetadata`, tsup gives every file to its own
 * SWC plugin, and puts `esbuildPlugins` behind that. So ours is set up in front, and hands it the expanded text.
 */
export default function fieldtags(options: Options = {}): {
  name: string
  esbuildOptions(settings: object): void
} {
  checkPluginOptions(options)
  return {
    name: 'fieldtags',
    // tsup calls this while esbuild sets up its plugin "modify-options". The list is fixed by then, but not what each later one does.
    esbuildOptions(settings): void {
      const { plugins = [] } = settings as { plugins?: Plugin[] }
      const ours = esbuildPlugin(options) as Plugin
      const swc = plugins.find(({ name }) => name === 'swc')
      const host = swc ?? plugins[plugins.findIndex(({ name }) => name === 'modify-options') + 1]
      if (!host) throw new Error('fieldtags: this version of tsup is not supported.')
      const { setup } = host
      host.setup = swc
        ? (build) => setUpBeforeSwc(build, ours.setup, setup)
        : async (build) => {
            await ours.setup(build)
            await setup.call(host, build)
          }
    },
  }
}

async function setUpBeforeSwc(
  build: PluginBuild,
  ours: Plugin['setup'],
  theirs: Plugin['setup'],
): Promise<void> {
  // It registers nothing if @swc/core is missing.
  let swc: { filter: RegExp; load: Load } | undefined
  await ours({
    ...build,
    onLoad: (constraints, load) =>
      build.onLoad(constraints, async (file) => {
        const result = await load(file)
        if (!result?.contents || file.namespace !== 'file' || !swc?.filter.test(file.path))
          return result
        return { ...result, ...(await compileCopy(swc.load, file, String(result.contents))) }
      }),
  })
  await theirs({
    ...build,
    onLoad(constraints, load) {
      swc = { filter: constraints.filter, load }
      build.onLoad(constraints, load)
    },
  })
}

/** tsup's plugin takes a path and no text. */
async function compileCopy(load: Load, file: OnLoadArgs, contents: string): Promise<OnLoadResult> {
  const folder = await mkdtemp(join(tmpdir(), 'fieldtags-tsup-'))
  try {
    const path = join(folder, basename(file.path))
    await writeFile(path, withSourceNamed(contents, basename(path)))
    return { loader: 'js', ...(await load({ ...file, path })) }
  } finally {
    await rm(folder, { recursive: true })
  }
}

/** tsup would make the map's absolute source relative to the copy. A bare name leads back to the real file. */
function withSourceNamed(contents: string, name: string): string {
  const start = contents.lastIndexOf(',') + 1
  const map = JSON.parse(Buffer.from(contents.slice(start), 'base64').toString()) as object
  const encoded = Buffer.from(JSON.stringify({ ...map, sources: [name] })).toString('base64')
  return `${contents.slice(0, start)}${encoded}\n`
}
