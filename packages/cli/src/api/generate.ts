import type { StructInfo } from '@fieldtags/core/check/struct-info'
import { absolutePath, readText } from '@fieldtags/core/node'
import { writeGenerated } from '@fieldtags/core/node/write'
import { finishText } from '../generators/finish.ts'
import { UsageError } from '../usage.ts'

export interface TemplateContext {
  /** What was passed as `data`, or as `--data`. Default: `{}`. */
  // oxlint-disable-next-line no-explicit-any -- only the template knows its shape
  data: any
  /** The name of the program that runs the template. */
  generator: string
  /** The absolute path of the file being written. */
  output: string
}

export type Template = (model: StructInfo, context: TemplateContext) => string | Promise<string>

export interface GenerateOptions {
  output: string
  data?: unknown
}

/** Runs a template, or the module at a path whose default export is one, and writes the result. */
export async function generate(
  template: Template | string,
  model: StructInfo,
  options: GenerateOptions,
): Promise<{ path: string; changed: boolean }> {
  if (typeof options?.output !== 'string') throw new UsageError('generate() needs an output path.')
  const path = absolutePath(options.output)
  const text = await render(template, [model], path, options.data)
  return { path, changed: writeGenerated(path, text) }
}

/** The text of one file with a part for each model. */
export async function render(
  template: Template | string,
  models: StructInfo[],
  output: string,
  data: unknown = {},
): Promise<string> {
  const run = typeof template === 'string' ? await loadTemplate(template) : template
  const parts: string[] = []
  for (const model of models) {
    const part: unknown = await run(model, { data, generator: 'fieldtags', output })
    if (typeof part !== 'string')
      throw new UsageError(`The template gave no string for ${model.name}.`)
    parts.push(part)
  }
  return finishText(parts.join('\n'), output)
}

async function loadTemplate(path: string): Promise<Template> {
  const source = readText(path)
  if (source === undefined) throw new UsageError(`The template ${path} is not there.`)
  const { createJiti } = await import('jiti')
  // Evaluated afresh each time, so that --watch sees an edit to it.
  const jiti = createJiti(absolutePath(path), { moduleCache: false, fsCache: false })
  const loaded = (await jiti.evalModule(source, {
    filename: absolutePath(path),
    async: true,
    forceTranspile: true,
  })) as { default?: unknown }
  const template = typeof loaded === 'function' ? loaded : loaded.default
  if (typeof template !== 'function')
    throw new UsageError(`The default export of ${path} must be a function.`)
  return template as Template
}
