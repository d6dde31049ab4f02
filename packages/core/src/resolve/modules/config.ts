import { join, resolve } from 'pathe'
import { Fatal, type Place, problem } from '../../diagnostics/problem.ts'
import type { Host, ProjectConfig } from '../../host.ts'
import { type Settings, settingsOfPackage } from '../../settings.ts'

/** The config that the setting `tsconfig` names for a file, or `undefined` if it isn't set. */
export function namedConfig(
  path: string,
  overrides: Settings,
  host: Host,
): { path: string; config: ProjectConfig } | undefined {
  const info = overrides.tsconfig === undefined ? host.packageOf(path) : undefined
  const setting = overrides.tsconfig ?? settingsOfPackage(info).tsconfig
  if (setting === undefined) return undefined
  const named = resolve(info?.directory ?? host.root, setting)
  const config = host.configOf(path, named)
  if (config.files.length > 0) return { path: named, config }
  const start = Math.max(0, info?.text.search(/"tsconfig"\s*:/) ?? 0)
  const place: Place = info
    ? { file: { path: info.file, text: info.text }, start, end: start + '"tsconfig"'.length }
    : { file: { path: join(host.root, 'options'), text: '' }, start, end: start }
  const reason = `The setting "tsconfig" names ${JSON.stringify(setting)}, which is not there.`
  throw new Fatal(problem('invalid-setting', place, reason))
}

/** The config that holds for all that a file reaches. */
export function configFor(path: string, overrides: Settings, host: Host): ProjectConfig {
  return namedConfig(path, overrides, host)?.config ?? host.configOf(path)
}
