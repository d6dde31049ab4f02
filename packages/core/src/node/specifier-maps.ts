/** The value of the key that fits a specifier best, and what its `*` stands for. As in `paths`, `imports` and `exports`. */
function bestMatch<T>(map: Record<string, T>, specifier: string): [T, string] | undefined {
  if (Object.hasOwn(map, specifier)) return [map[specifier]!, '']
  const [best] = Object.keys(map)
    .map((key) => ({ key, parts: key.split('*') }))
    .filter(
      ({ key, parts: [head, tail] }) =>
        tail !== undefined &&
        specifier.length >= key.length - 1 &&
        specifier.startsWith(head!) &&
        specifier.endsWith(tail),
    )
    .sort((a, b) => b.parts[0]!.length - a.parts[0]!.length || b.key.length - a.key.length)
  if (!best) return undefined
  const [head, tail] = best.parts as [string, string]
  return [map[best.key]!, specifier.slice(head.length, specifier.length - tail.length)]
}

/** Where a tsconfig's `paths` send a specifier, in the order that tsc tries them. */
export function pathTargets(paths: Record<string, string[]>, specifier: string): string[] {
  const [targets = [], middle = ''] = bestMatch(paths, specifier) ?? []
  return targets.map((target) => target.replace('*', () => middle))
}

/** Where a package's `imports`, or its `exports` under its own name, send a specifier from inside it. */
export function ownTargets(
  { name, imports, exports }: Record<string, unknown>,
  specifier: string,
  conditions: string[],
): string[] {
  let match: [unknown, string] | undefined
  if (specifier.startsWith('#')) match = bestMatch(Object(imports), specifier)
  else if (typeof name === 'string' && `${specifier}/`.startsWith(`${name}/`)) {
    const bySubpath = Object.keys(Object(exports))[0]?.startsWith('.')
    match = bestMatch(
      Object(bySubpath ? exports : { '.': exports }),
      `.${specifier.slice(name.length)}`,
    )
  }
  const flatten = (target: unknown): string[] => {
    if (typeof target === 'string') return [target.replaceAll('*', () => match![1])]
    if (Array.isArray(target)) return target.flatMap(flatten)
    return Object.entries(Object(target)).flatMap(([condition, inner]) =>
      condition === 'default' || conditions.includes(condition) ? flatten(inner) : [],
    )
  }
  return match ? flatten(match[0]) : []
}
