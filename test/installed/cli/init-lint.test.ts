import { expect, test } from 'vitest'
import { edited, init, manifest, without } from './init-project.ts'

const run = (files, rest = {}) =>
  init({ 'package.json': manifest({ scripts: { dev: 'vite' }, ...rest }), ...files })

test.each([
  [
    'a list',
    'eslint.config.js',
    "import js from '@eslint/js'«\nimport fieldtags from 'fieldtags/eslint'»\n\nexport default [js.configs.recommended«, fieldtags.configs.recommended»]\n",
  ],
  [
    'CommonJS',
    'eslint.config.cjs',
    "«const fieldtags = require('fieldtags/eslint');\n\n»module.exports = [\n  { rules: { semi: 'off' } }«,\n  fieldtags.configs.recommended»\n];\n",
  ],
  [
    "create-vite's",
    'eslint.config.js',
    `import { defineConfig, globalIgnores } from 'eslint/config'«
import fieldtags from 'fieldtags/eslint'»

export default defineConfig([
  globalIgnores(['dist']),
  {
    files: ['**/*.{ts,tsx}'],
    extends: [js.configs.recommended],
  },«
  fieldtags.configs.recommended,»
])
`,
  ],
  [
    "Nest's",
    'eslint.config.mjs',
    `// @ts-check
import tseslint from 'typescript-eslint';«
import fieldtags from 'fieldtags/eslint';»

export default tseslint.config(
  { ignores: ['eslint.config.mjs'] },
  ...tseslint.configs.recommendedTypeChecked,«
  fieldtags.configs.recommended,»
);
`,
  ],
  [
    "Next.js's",
    'eslint.config.mjs',
    `import nextTs from "eslint-config-next/typescript";«
import fieldtags from "fieldtags/eslint";»

const eslintConfig = defineConfig([
  ...nextTs,
  // Override default ignores of eslint-config-next.
  globalIgnores([".next/**"]),«
  fieldtags.configs.recommended,»
]);

export default eslintConfig;
`,
  ],
  [
    'a call on one line',
    'eslint.config.ts',
    "import base from './base'«\nimport fieldtags from 'fieldtags/eslint'»\nexport default defineConfig(/* ( */ base«, fieldtags.configs.recommended») satisfies Config[]\n",
  ],
  [
    "oxlint's, with rules",
    '.oxlintrc.json',
    `{
  // Ours.
  "rules": {
    "eqeqeq": "error"«,
    "fieldtags/tags": "error",
    "fieldtags/unfiltered": "warn"»
  }«,
  "jsPlugins": ["fieldtags/eslint"]»
}
`,
  ],
  [
    "oxlint's, with a plugin",
    'oxlint.config.ts',
    "export default defineConfig({ jsPlugins: ['./own.js'«, 'fieldtags/eslint'»]«, rules: { 'fieldtags/tags': 'error', 'fieldtags/unfiltered': 'warn' }» })\n",
  ],
  [
    "oxlint's, empty",
    '.oxlintrc.jsonc',
    '{«\n  "jsPlugins": ["fieldtags/eslint"],\n  "rules": {\n    "fieldtags/tags": "error",\n    "fieldtags/unfiltered": "warn"\n  }\n»}',
  ],
])('the lint plugin goes into a config: %s', async (_, name, sample) => {
  const { after, steps } = await run({ [name]: without(sample) })
  expect(after[name]).toBe(edited(sample))
  expect(steps).toBe('')
})

test('oxlint gets a config if it has none, and the one that a script names counts', async () => {
  const { after } = await run({}, { scripts: { lint: 'oxlint src' } })
  expect(JSON.parse(after['.oxlintrc.json']).jsPlugins).toEqual(['fieldtags/eslint'])
  const { changed } = await run({ 'lint.json': '{}' }, { scripts: { lint: 'oxlint -c lint.json' } })
  expect(changed).toEqual(['lint.json'])
})

const LIST = { 'eslint.config.js': 'export default []' }
const ESLINT = { devDependencies: { eslint: '^9.1.0' } }

test.each([
  [
    'a function of its own',
    { 'eslint.config.js': 'export default ours({})' },
    {},
    'not a plain list',
  ],
  [
    'a legacy config',
    { '.eslintrc.json': '{}' },
    ESLINT,
    ".eslintrc.json: The lint plugin needs ESLint's flat",
  ],
  ['an old ESLint', LIST, { devDependencies: { eslint: '^8.57.0' } }, 'needs eslint 9.0 or later'],
  [
    'an old oxlint',
    { '.oxlintrc.json': '{}' },
    { devDependencies: { oxlint: '1.2.0' } },
    'needs oxlint 1.',
  ],
  [
    'a wrong tag',
    { ...LIST, 'a.ts': 'export interface A {\n  /** @pex admin:x */\n  b: 1\n}' },
    {},
    'the linter would fail. Mend what "npx fieldtags check" reports',
  ],
])('with %s, the linter is left as it is and the step is listed', async (_, files, rest, step) => {
  const { changed, steps } = await run(files, rest)
  expect(changed.filter((name) => name.includes('lint'))).toEqual([])
  expect(steps).toContain(step)
})

test("a workspace's config is edited from its root, and no member's new config hides it", async () => {
  const files = {
    'package.json': manifest({ workspaces: ['apps/*'] }),
    '.oxlintrc.json': '{}',
    'apps/api/package.json': manifest({ scripts: { lint: 'oxlint' } }),
  }
  const member = await init(files, 'apps/api')
  expect(member.changed.filter((name) => name.includes('lint'))).toEqual([])
  expect(member.steps).toMatch(/\.\.\/\.oxlintrc\.json: Add "jsPlugins".*\nNot done, because other/)
  expect((await init(files)).changed).toEqual(['.oxlintrc.json'])
})
