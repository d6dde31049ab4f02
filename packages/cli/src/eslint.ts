// The `fieldtags/eslint` entry, for ESLint's flat config and oxlint's `jsPlugins`.
import { createPlugin, type Plugin } from './lint/plugin.ts'

const plugin: Plugin = createPlugin()

export default plugin
