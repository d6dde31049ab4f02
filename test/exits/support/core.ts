// The parts of the pass that the search needs, as one module that can be bundled with a break in it.
export { searchExits } from '@fieldtags/core/expand/exits'
export { createProject } from '@fieldtags/core/node'
