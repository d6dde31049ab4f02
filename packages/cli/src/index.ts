// The `fieldtags` entry, for tools.
export { camelToSnake } from '@fieldtags/core/names'
export { transform } from './api/transform.ts'
