import { createRequire } from 'node:module'
import { scriptOf } from '@fieldtags/core/read/script'
import { scriptBlocks } from '@fieldtags/core/read/script-blocks'
import { createProject } from '@fieldtags/core/node'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { installed } from './support/compilers.ts'

const load = createRequire(installed('index.js'))

const DECOY = '<script>decoy</script>'
const ANYWHERE = [
  '<script-editor>text</script-editor>',
  '<input placeholder="a <script> tag">',
  "<input placeholder='<!--'>",
  '<a title="a > b" href=/x/y>a > b</a>',
  `<!-- ${DECOY} -->`,
  '<textarea><!-- </textarea>',
  `<textarea>${DECOY}</textarea>`,
  '<br><img src="x"/><Widget/>',
  '<template><template><b>deep</b></template></template>',
  "<i>it's</i>",
]

const FRAMEWORKS = {
  vue: {
    markup: [
      ...ANYWHERE,
      `{{ '</template>${DECOY}' }}`,
      "{{ '<!--' }}",
      '<b>a < b</b>',
      '<p v-pre>{{ open</p>',
      `<b :title="'</template>'" />`,
    ],
    around: (markup) => `<template>${markup}</template>`,
    blocks: [
      `<docs>${DECOY} <!-- </docs>`,
      '<i18n src="x.json" />',
      '<style>a::after { content: "<script>" }</style>',
      `<!-- ${DECOY} -->`,
    ],
    scripts: ['<script lang = "ts">', `<script setup generic="T extends A<'>'>" lang=ts\n>`],
    parse(source) {
      const { descriptor, errors } = load('vue/compiler-sfc').parse(source)
      expect(errors).toEqual([])
      return [descriptor.script, descriptor.scriptSetup].map(({ loc }) => [
        loc.start.offset,
        loc.end.offset,
      ])
    },
  },
  svelte: {
    markup: [
      ...ANYWHERE,
      `{'${DECOY}'}`,
      '{`<!-- ${{ a: `}` }.a} <script>`}',
      '{a <script> b}',
      `{!/['}]<script>/.test(a) ? a / 2 : '/'}`,
      '{a /* } <script> */}',
      `<b title="{a ? "<!--" : '>'}" onclick={() => a > 1} {...rest}></b>`,
      '{#if a}<script>nested</script>{:else}<p>else</p>{/if}',
      '{#each a as { b }}<i>{b}</i>{/each}',
      '<div><script>"</div>"</script></div>',
      '<ul><li>one<li>two</ul>',
      '<p>one<div>two</div>',
    ],
    around: (markup) => markup,
    blocks: [
      '<svelte:head><script type="importmap">{ "imports": {} }</script></svelte:head>',
      '<style>a::after { content: "<script>" }</style>',
      '<svelte:window onresize={() => "<!--"} />',
    ],
    scripts: ['<script module lang="ts">', '<script lang= "ts" generics="T extends { a: A<1> }">'],
    parse(source) {
      const { module, instance } = load('svelte/compiler').parse(source, { modern: true })
      return [module, instance].map(({ content }) => [content.start, content.end])
    },
  },
}

describe.each(Object.entries(FRAMEWORKS))(
  '%s',
  (name, { markup, around, blocks, scripts, parse }) => {
    test('script blocks are where its own parser finds them, whatever lies around', () => {
      const sources = fc
        .tuple(fc.array(fc.constantFrom(...markup), { maxLength: 5 }), fc.subarray(blocks))
        .chain(([pieces, others]) => {
          const code = scripts.map((tag, index) => `${tag}let a${index} = '<!--'</script >`)
          const parts = [around(pieces.join('')), ...others, ...code]
          return fc.shuffledSubarray(parts, { minLength: parts.length })
        })
        .map((parts) => parts.join('\r\n'))
      const property = fc.property(sources, (source) => {
        const found = scriptBlocks(source, name).map(({ start, end }) => [start, end])
        expect(found).toEqual(parse(source).sort(([a], [b]) => a - b))
      })
      fc.assert(property, { seed: 12, numRuns: 1000 })
    })

    test.each(['lang = "ts"', 'lang=ts', "\nlang\n=\n'ts'"])(
      'reads the language from %j',
      (attribute) => {
        expect(scriptOf(`a.${name}`, `<script ${attribute}></script>`).typescript).toBe(true)
        const quoted = `<script title=" lang='ts'"></script>`
        expect(scriptOf(`a.${name}`, quoted).typescript).toBe(false)
      },
    )
  },
)

const IMPORT = "import { structTags } from 'fieldtags/macro'"
const fieldsIn = (name, source) =>
  createProject()
    .expand(source, installed(`../${name}`))
    .edits.flatMap(({ before }) => (before ? [...new Set(before.match(/\w+Field/g))].join() : []))

test("a type in one of Vue's custom blocks adds no fields", () => {
  const source = `<docs><script lang="ts">interface A { docsField: 1 }</script></docs>
    <script setup lang="ts">${IMPORT}\ninterface A { ownField: 1 }\nstructTags<A>()</script>`
  expect(fieldsIn('a.vue', source)).toEqual(['ownField'])
})

test.each(['module', 'context="module"'])(
  "a type of Svelte's instance hides that of <script %s>",
  (attribute) => {
    const source = `<script ${attribute} lang="ts">export interface A { outerField: 1 }\nstructTags<A>()</script>
    <script lang="ts">${IMPORT}\nexport let size = 1\ninterface A { innerField: 1 }\nstructTags<A>()</script>`
    expect(fieldsIn('a.svelte', source)).toEqual(['outerField', 'innerField'])
  },
)
