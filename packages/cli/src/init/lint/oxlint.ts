import { addAt, addToList, configsOf, property } from '../literals.ts'
import { ENTRY, type Linter, namedConfigs, PURPOSE } from './linter.ts'

const CONFIG = /^(?:\.oxlintrc\.jsonc?|oxlint\.config\.m?ts)$/
const NEW_CONFIG = '.oxlintrc.json'

/** oxlint reads no config from a plugin, so these repeat `configs.recommended`. */
const RULES = { 'fieldtags/tags': 'error', 'fieldtags/unfiltered': 'warn' }
const ADDITION = { jsPlugins: [ENTRY], rules: RULES }

export const OXLINT: Linter = {
  tool: 'oxlint',
  oldest: [1, 55],
  step: `Add ${JSON.stringify(ADDITION).slice(1, -1)}.`,
  configsIn(app, folder) {
    const named = folder === '.' ? namedConfigs(app, 'oxlint') : []
    return [...new Set([...app.filesNamed(CONFIG, folder), ...named])]
  },
  addPlugin(source) {
    for (const config of configsOf(source)) {
      if (!property(source, config, 'jsPlugins') && !property(source, config, 'rules')) {
        source.addProperties(config, ADDITION)
        continue
      }
      addToList(source, config, 'jsPlugins', ENTRY)
      addAt(source, config, ['rules'], RULES)
    }
  },
  withoutConfig(app, edit) {
    const text = `${JSON.stringify(ADDITION, null, 2)}\n`
    edit(NEW_CONFIG, () => app.create(NEW_CONFIG, PURPOSE, text))
  },
}
