import { type Recorder, UNKNOWN } from '../../cache/reads.ts'
import type { InferringHost } from '../../resolve/compiler/compiler.ts'
import type { RecordedCompilers } from '../compiler/index.ts'

export type WholeHost = Omit<Required<InferringHost>, 'compilers'> & {
  compilers: RecordedCompilers
}

/** The same host, which tells the recorder of each question and answer. The type leaves none out. */
export function recordingHost(host: WholeHost, recorder: Recorder): Required<InferringHost> {
  const known = new Map<string, { answer: unknown; line: string }>()
  const noted = <Name extends Exclude<keyof WholeHost, 'root' | 'refresh' | 'compilers'>>(
    name: Name,
  ): WholeHost[Name] =>
    ((...parameters: unknown[]) => {
      const ask = (): unknown => Reflect.apply(host[name], host, parameters)
      if (!recorder.active) return ask()
      const answer = recorder.asking(ask)
      const key = `${name}\0${parameters.map(String).join('\0')}`
      let last = known.get(key)
      if (!last || last.answer !== answer) {
        last = { answer, line: recorder.lineOf([name, ...parameters], answer) }
        // Keeping texts would keep all that was ever searched in memory.
        if (name !== 'readFile') known.set(key, last)
      }
      recorder.note(last.line)
      return answer
    }) as WholeHost[Name]
  const { compilers } = host
  return {
    root: host.root,
    readFile: noted('readFile'),
    resolve: noted('resolve'),
    candidates: noted('candidates'),
    packageOf: noted('packageOf'),
    configOf: noted('configOf'),
    ambientFiles: noted('ambientFiles'),
    forcesModule: noted('forcesModule'),
    prismaFiles: noted('prismaFiles'),
    // Builds never ask this.
    hasPermissionTags: host.hasPermissionTags,
    // These only spare the reading of files that would be passed over.
    notePlainFiles: () => host.notePlainFiles(),
    isPlain: (path) => host.isPlain(path),
    refresh() {
      known.clear()
      host.refresh()
    },
    compilers: {
      programFor(file, ...rest) {
        const compiler = recorder.asking(() => compilers.programFor(file, ...rest))
        recorder.include('reason' in compiler ? UNKNOWN : compiler.readsFor(file.path))
        return compiler
      },
      refresh: () => compilers.refresh(),
      close: () => compilers.close(),
    },
  }
}
