import { relative } from 'pathe'
import type { Host } from '../host.ts'
import type { Struct } from '../model/model.ts'

/** A name for a declared type that is the same in every file and on every machine, and gives no path away. */
export function identityOf({ declarations }: Struct, host: Host): string | undefined {
  const [binding] = declarations
  // Two instances of a generic are different types under one name.
  if (
    !binding ||
    !('parameters' in binding.declaration) ||
    binding.declaration.parameters.length > 0
  )
    return undefined
  const { file, scope, declaration } = binding
  const info = host.packageOf(file.path)
  const text = [
    info?.name,
    relative(info?.directory ?? host.root, file.path),
    scope,
    declaration.name,
  ].join()
  let hash = 0x811c9dc5
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193)
  return (hash >>> 0).toString(36)
}
