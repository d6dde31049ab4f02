import { type Diagnostic, diagnose, FieldtagsError } from '../diagnostics/diagnostic.ts'
import { block, join, quote } from '../emit/code.ts'
import type { Host } from '../host.ts'
import { mayHaveRules } from '../resolve/tags/hints.ts'
import { mayUseMacros, type Project, type Visit } from '../project.ts'
import { MACRO_MODULE } from '../read/script.ts'
import { Aliases } from './aliases.ts'
import { type Augmentation, collect, type Findings } from './collect.ts'
import { linkedSources } from './linked.ts'
import { NOTICE } from './notice.ts'
import { registryRows } from './registry.ts'
import { withoutRepeats } from './repeats.ts'
import { Rings } from './rings.ts'
import { inlineImport, TypeText } from './type-text.ts'

export interface Declarations {
  text: string
  diagnostics: Diagnostic[]
}

/** Goes through files, as one that shows progress does. */
export type Each = (files: readonly string[]) => Iterable<string>

/** Whether a file's text is of no use to the declaration file, where that is known without reading it. */
export function isKnownPlain(project: Project, path: string): boolean {
  return !!project.host.isPlain?.(path) && project.tagNamesFor(path).every((names) => !names)
}

/** The text of the declaration file for these files. It depends on their contents and relative paths alone. */
export function declarationsFor(
  project: Project,
  files: readonly string[],
  output: string,
  each: Each = (all) => all,
): Declarations {
  const sources = new Map<string, string>()
  for (const path of files) {
    const source = project.host.readFile(path) ?? ''
    if (mayUseMacros(source) || mayHaveRules(source, ...project.tagNamesFor(path)))
      sources.set(path, source)
  }
  return project.survey(
    { kind: 'declarations', path: output, inputs: [...sources].flat() },
    (visit) => ({ ...declare(sources, output, each, visit, project.host), shared: [] }),
    ({ diagnostics }) => diagnostics.every(({ severity }) => severity !== 'error'),
  )
}

function declare(
  sources: ReadonlyMap<string, string>,
  output: string,
  each: Each,
  visit: Visit,
  host: Host,
): Declarations {
  const typeText = new TypeText(output, inlineImport, false, linkedSources(host, sources, output))
  const findings: Findings = { facts: [], augmentations: [], problems: [], rings: new Rings() }
  for (const path of each([...sources.keys()])) {
    try {
      visit(path, sources.get(path)!, (workspace, calls) =>
        collect(workspace, typeText, findings, calls),
      )
    } catch (error) {
      if (!(error instanceof FieldtagsError)) throw error
      findings.problems.push(...error.problems)
    }
  }

  const aliases = new Aliases()
  const rows = registryRows(findings.facts, aliases, typeText)
  const { kept, rename } = withoutRepeats(aliases.lines)
  const text = join(
    [
      `// ${NOTICE}\n/* eslint-disable */\n// @ts-nocheck: checking every view in here would double the time of tsc.\nimport ${quote(MACRO_MODULE)}`,
      findings.augmentations.map((augmentation) => augmentationText(augmentation, typeText)),
      rows.length > 0 &&
        block(
          `declare module ${quote(MACRO_MODULE)}`,
          block('interface Registry', rename(join(rows))),
        ),
      join(kept),
      'export {}\n',
    ],
    '\n\n',
  )
  return { text, diagnostics: diagnose(findings.problems, host.root) }
}

function augmentationText({ binding, path, members }: Augmentation, text: TypeText): string {
  const { declaration, file } = binding
  const names = 'parameters' in declaration ? declaration.parameters.map(({ name }) => name) : []
  const parameters = names.length > 0 ? `<${names.join(', ')}>` : ''
  const name = path.at(-1)!
  const head =
    name === 'default'
      ? `export default interface ${declaration.name.replace(/^default$/, 'Default')}`
      : `interface ${name}`
  const inner = path
    .slice(0, -1)
    .reduceRight(
      (body, namespace) => block(`namespace ${namespace}`, body),
      block(head + parameters, members),
    )
  return block(`declare module ${quote(text.specifierOf(file.path))}`, inner)
}
