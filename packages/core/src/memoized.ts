/** A function of one argument that works each answer out once. */
export function memoized<Key, Value>(work: (key: Key) => Value): (key: Key) => Value {
  const answers = new Map<Key, Value>()
  return (key) => {
    if (!answers.has(key)) answers.set(key, work(key))
    return answers.get(key)!
  }
}
