// The parts of the pass that the chains go through, as one module that can be bundled with a break in it.
export { isError } from '@fieldtags/core/diagnostics/problem'
export { emitPermissions } from '@fieldtags/core/emit/permissions/index'
export { Resolvers } from '@fieldtags/core/expand/calls'
export { planCall } from '@fieldtags/core/expand/permissions'
export { callsIn } from '@fieldtags/core/expand/survey'
export { createProject } from '@fieldtags/core/node'
