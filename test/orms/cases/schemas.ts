import { type Static as OldStatic, Type as Old } from '@sinclair/typebox'
import { type } from 'arktype'
import { permissions } from 'fieldtags/macro'
import type { FromSchema } from 'json-schema-to-ts'
import Type, { type Static } from 'typebox'
import * as v from 'valibot'
import { z } from 'zod'

const Valibot = v.object({
  name: v.string(),
  /** @pex admin:r */
  pin: v.optional(v.string()),
  home: v.object({ city: v.string(), /** @pex admin:r */ street: v.string() }),
})
const ValibotMore = v.object({ ...v.partial(Valibot).entries, code: Valibot.entries.pin })

const Ark = type({
  name: 'string',
  /** @pex admin:r */
  'pin?': 'string',
  home: { city: 'string', /** @pex admin:r */ street: 'string' },
})
const ArkMore = Ark.merge({ pin: 'string' })

const OldBox = Old.Object({
  name: Old.String(),
  /** @pex admin:r */
  pin: Old.Optional(Old.String()),
  home: Old.Object({ city: Old.String(), /** @pex admin:r */ street: Old.String() }),
})
const OldBoxMore = Old.Composite([Old.Partial(OldBox), Old.Object({ code: OldBox.properties.pin })])

const Box = Type.Object({
  name: Type.String(),
  /** @pex admin:r */
  pin: Type.Optional(Type.String()),
  home: Type.Object({ city: Type.String(), /** @pex admin:r */ street: Type.String() }),
})
const BoxMore = Type.Pick(Box, ['name', 'pin', 'home'])

/** @roles admin,user */
const json = {
  type: 'object',
  properties: {
    name: { type: 'string' },
    /** @pex admin:r */
    pin: { type: 'string' },
    home: {
      type: 'object',
      properties: { city: { type: 'string' }, /** @pex admin:r */ street: { type: 'string' } },
    },
  },
  required: ['name'],
} as const

const Team = z.object({
  name: z.string(),
  /** @pex admin:r */
  pin: z.string(),
  get parts() {
    return z.array(Team)
  },
})

const ada = { name: 'Ada', pin: 'SECRET', code: 'SECRET', home: { city: 'Bath', street: 'SECRET' } }
const { code: _code, ...declared } = ada
const seen = { name: 'Ada', home: { city: 'Bath' } }

export const cases = {
  Valibot: [
    () => [
      permissions<v.InferOutput<typeof Valibot>>().extract(ada, 'user'),
      permissions<v.InferInput<typeof ValibotMore>>().extract(ada, 'user'),
    ],
    [seen, seen],
  ],
  ArkType: [
    () => [
      permissions<typeof Ark.infer>().extract(ada, 'user'),
      permissions<typeof ArkMore.infer>().extract(ada, 'user'),
    ],
    [seen, seen],
  ],
  'TypeBox 0.34': [
    () => [
      permissions<OldStatic<typeof OldBox>>().extract(ada, 'user'),
      permissions<OldStatic<typeof OldBoxMore>>().extract(ada, 'user'),
    ],
    [seen, seen],
  ],
  'TypeBox 1': [
    () => [
      permissions<Static<typeof Box>>().extract(ada, 'user'),
      permissions<Static<typeof BoxMore>>().extract(ada, 'user'),
    ],
    [seen, seen],
  ],
  'a JSON Schema literal': [
    () => permissions<FromSchema<typeof json>>().extract(declared, 'user'),
    seen,
  ],
  'a zod schema that holds itself': [
    () =>
      permissions<z.infer<typeof Team>>().extract(
        { name: 'a', pin: 'SECRET', parts: [{ name: 'b', pin: 'SECRET', parts: [] }] },
        'user',
      ),
    { name: 'a', parts: [{ name: 'b', parts: [] }] },
  ],
}
