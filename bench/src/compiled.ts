import { transformSync } from 'esbuild'
import { transform } from 'fieldtags'

/** A source as JavaScript, with its macros expanded. */
export async function compiled(source: string, path: string, minify: boolean): Promise<string> {
  const code = (await transform(source, path, { cache: false }))?.code ?? source
  return transformSync(code, { loader: 'ts', format: 'esm', minify }).code
}
