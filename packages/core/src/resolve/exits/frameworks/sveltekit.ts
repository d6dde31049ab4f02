import { Stripped } from '../../flow/by-value/stripped.ts'
import { type Context, type Framework, packagesNamed, returning, sending } from './framework.ts'
import { assignedLocals } from './locals.ts'

const PACKAGES = packagesNamed('@sveltejs/kit')
const REMOTE = /^(?:query|batch|form|command|prerender)$/

export function sveltekit(context: Context): Framework {
  const { flow, index, received } = context
  const locals = assignedLocals(context, 'locals')
  const { tree } = flow
  return {
    packages: PACKAGES,
    calls: new RegExp(`${REMOTE.source}|^(?:json|text|error|fail)$`),
    exitsOf({ name, arguments: given }) {
      if (REMOTE.test(name)) return returning(given.at(-1))
      return sending(given[name === 'error' || name === 'fail' ? 1 : 0])
    },
    exitsIn(file, path) {
      if (!/\/\+(?:page|layout)\.server\.[jt]s$/.test(path)) return []
      const exported = index.exportsOf(file)
      return [
        ...returning(exported.get('load')),
        ...sending(exported.get('actions'), { sends: 'results' }),
      ]
    },
    properties: /^(?:params|locals)$/,
    propertyOf: ({ node, name }) => (name === 'locals' ? locals : received(node)),
    parameterOf(parameter) {
      const call = tree.callGiven(parameter.parent)
      const [first] = parameter.parent.parameters!
      if (
        !call ||
        first !== parameter ||
        !REMOTE.test(tree.calleeOf(call)) ||
        !PACKAGES.test(index.useOf(call).path)
      )
        return undefined
      const [schema] = call.arguments!
      const isChecked = schema !== parameter.parent && schema!.text !== 'unchecked'
      return isChecked
        ? Stripped.all(flow, received(parameter), tree.compiler.typeAt(parameter))
        : received(parameter)
    },
  }
}
