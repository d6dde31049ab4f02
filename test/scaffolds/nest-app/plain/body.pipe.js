import { Body } from '@nestjs/common'

/** A `@Body()` of this class, with one more pipe. */
const body = (type, transform) => (target, name, index) => {
  if (type) Reflect.getMetadata('design:paramtypes', target, name)[index] = type
  // Later, so that a decorator on the same parameter has had its turn.
  queueMicrotask(() => {
    const find = () => Reflect.getMetadata('__routeArguments__', target.constructor, name)
    if (!find()?.[`3:${index}`]) Body()(target, name, index)
    find()[`3:${index}`].pipes.push({ transform })
  })
}

export const Accept = (_, type) => body(type, (value) => value)

export const Merge = (_, type) =>
  body(type ?? Object, (changes) => (stored) => ({
    ...stored,
    ...JSON.parse(JSON.stringify(changes)),
  }))
