// The `fieldtags` entry, for tools.
export type { Diagnostic, Settings, TransformResult } from '@fieldtags/core'
export type { FieldInfo, StructInfo } from '@fieldtags/core/check/struct-info'
export { camelToSnake } from '@fieldtags/core/names'
export { findStructs } from './api/find-structs.ts'
export { generate, type Template } from './api/generate.ts'
export { transform } from './api/transform.ts'
export { accessorTemplate } from './generators/accessors.ts'
