import type { TransformResult } from '@fieldtags/core'

export function withInlineMap({ code, map }: Pick<TransformResult, 'code' | 'map'>): string {
  const encoded = Buffer.from(JSON.stringify(map)).toString('base64')
  // In two pieces, or tools would take this line for the map of this very file.
  return `${code}\n//# sourceMappingURL` + `=data:application/json;base64,${encoded}\n`
}
