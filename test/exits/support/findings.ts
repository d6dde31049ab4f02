import { join, relative } from 'node:path'

const lineOf = ({ file, start }) => file.text.slice(0, start).split('\n').length

/** Searches these files of the app, and gives each problem with its `file` and `line`. `core` is the pass. */
export function search(core, root, names) {
  const project = core.createProject({ cache: false }, root)
  try {
    const { problems } = core.searchExits(
      project,
      names.map((name) => join(root, name)),
    )
    return problems.map((problem) => ({
      ...problem,
      file: relative(root, problem.place.file.path),
      line: lineOf(problem.place),
    }))
  } finally {
    project.close()
  }
}
