/** The groups of nodes that reach each other. A group comes after all that it reaches. */
export function componentsOf<T>(nodes: readonly T[], next: (node: T) => readonly T[]): T[][] {
  // Tarjan's method, with a stack of our own, since a chain of types can be long.
  const found: T[][] = []
  const open: T[] = []
  const lowest = new Map<T, number>()
  const path: { node: T; position: number; edge: number }[] = []
  const enter = (node: T): void => {
    lowest.set(node, open.length)
    path.push({ node, position: open.push(node) - 1, edge: 0 })
  }
  for (const start of nodes) {
    if (!lowest.has(start)) enter(start)
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const target = next(top.node)[top.edge]
      if (target !== undefined && !lowest.has(target)) enter(target)
      else if (target !== undefined) {
        lowest.set(top.node, Math.min(lowest.get(top.node)!, lowest.get(target)!))
        top.edge++
      } else {
        path.pop()
        if (lowest.get(top.node) !== top.position) continue
        const group = open.splice(top.position)
        for (const node of group) lowest.set(node, Infinity)
        found.push(group)
      }
    }
  }
  return found
}

/** The nodes that reach one for which `holds` is true, itself included. It is told whether the node is on a cycle. */
export function reaching<T>(
  nodes: readonly T[],
  next: (node: T) => readonly T[],
  holds: (node: T, isOnCycle: boolean) => boolean,
): Set<T> {
  const edges = new Map(nodes.map((node) => [node, next(node)]))
  const found = new Set<T>()
  for (const group of componentsOf(nodes, (node) => edges.get(node)!)) {
    const reaches = (node: T): boolean =>
      holds(node, group.length > 1 || edges.get(node)!.includes(node)) ||
      edges.get(node)!.some((target) => found.has(target))
    if (group.some(reaches)) for (const node of group) found.add(node)
  }
  return found
}
