/** Where each way of handling one object starts. A fast function that gives up counts as both. */
const ENTRIES: Record<string, RegExp> = {
  'extract tried':
    /function extract\S+\(value, caller, depth\) \{(?=\n *(?:fast: )?if \(\(value\?)/g,
  'extract fell back': /function extractByTable\(.*\{/g,
  'stringify tried':
    /function stringify\S+\(.*follows = false\) \{(?=\n *(?:const start|fast: |if \(\(value\?))/g,
  'stringify fell back': /function stringifyByTable\(.*\{/g,
  'accept fast': /function accept\S+\(value, caller, depth, step, trail, current\) \{/g,
  'accept general': /function acceptFields\(.*\{/g,
}

/** The same code, which also tells `reach` of each way that an object takes. */
export function counting(code: string): string {
  return Object.entries(ENTRIES).reduce(
    (text, [way, entry]) => text.replace(entry, `$& if (value != null) reach("${way}");`),
    code,
  )
}

/** For each method with two ways, how many objects took each. */
export function pathsIn(reached: Map<string, number>) {
  const count = (way: string) => reached.get(way) ?? 0
  const read = (method: string) => {
    const general = count(`${method} fell back`)
    return { method, fast: count(`${method} tried`) - general, general }
  }
  const accept = { method: 'accept', fast: count('accept fast'), general: count('accept general') }
  return [read('extract'), read('stringify'), accept]
}
