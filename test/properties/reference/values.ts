// Objects that stand for one value. The generator makes them, and the reference knows them by class.

/** Has a text of its own, as a decimal does. It passes as it is. */
export class Amount {
  text: string

  constructor(text: string) {
    this.text = text
  }

  toString() {
    return this.text
  }

  toJSON() {
    return this.text
  }
}

/** Has only a `toJSON`, as an entity may. It counts as what that gives. */
export class Sealed {
  #text: string

  constructor(text: string) {
    this.#text = text
  }

  toJSON() {
    return this.#text
  }
}

/** What holds data, and has no fields to read it by. */
export function isForeign(value: unknown): boolean {
  return (
    [FormData, URLSearchParams, Headers, Buffer, WeakMap, Sealed].some(
      (kind) => value instanceof kind,
    ) || (value as { _bsontype?: string })._bsontype === 'ObjectId'
  )
}
