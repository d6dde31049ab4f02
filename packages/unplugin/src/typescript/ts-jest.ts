import type { Expansion } from '@fieldtags/core'
import type ts from 'typescript'
import type { Options } from '../options.ts'
import { applyEdits, type TypeScript } from './apply-edits.ts'
import { expansionsFor } from './expansions.ts'

/** The part of what ts-jest hands to a transformer that we use. */
interface TsJest {
  configSet: { compilerModule: TypeScript; rootDir: string }
}

export function tsJestTransformer(
  compiler: object,
  options: Options,
  expanded: (file: ts.SourceFile, expansion: Expansion) => void = () => {},
): ts.TransformerFactory<ts.SourceFile> {
  const { compilerModule, rootDir } = (compiler as TsJest).configSet
  const expansions = expansionsFor(options, rootDir)
  return (context) => (file) => {
    const expansion = expansions.of(file)
    if (!expansion) return file
    expanded(file, expansion)
    return applyEdits(expansion.edits, file, context, compilerModule)
  }
}
