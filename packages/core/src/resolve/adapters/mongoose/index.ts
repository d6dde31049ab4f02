import type { Adapter } from '../../flow/adapter.ts'
import { recordOf } from '../../flow/containers.ts'
import type { Flow } from '../../flow/flow.ts'
import { Closure } from '../../flow/functions.ts'
import { textOf } from '../../flow/value.ts'
import { isHidden } from './documents.ts'
import { mongooseValue, mongooseWrites, WRITERS } from './values.ts'

const MONGOOSE = /\/node_modules\/(?:mongoose|@typegoose\/typegoose|@nestjs\/mongoose)\//
/** These give schemas, models, queries and documents, which keep each field under its name. */
const KEEPS_FIELDS =
  /^(?:Schema|model|models|getModelForClass|createForClass|discriminator|add|pick|omit|clone|plugin|index|find\w*|create|insert(?:One|Many)|hydrate|save|populate|depopulate|lean|exec|select|sort|limit|skip|where|equals|in|nin|gte?|lte?|ne|or|and|orFail|session|collation|hint|cursor|toObject|toJSON|set|id)$/
/** Fields that Mongoose gives a document by itself. */
const ADDED = ['__v', '_id', 'id', 'createdAt', 'updatedAt']
/** These give a count, or a report of a write. */
const COUNTS =
  /^(?:countDocuments|estimatedDocumentCount|exists|update(?:One|Many)|replaceOne|delete(?:One|Many)|bulkWrite)$/
/** The arguments of these choose documents, and go into none. */
const FILTERS =
  /^(?:find|findOne|findById|where|equals|in|nin|gte?|lte?|ne|or|and|select|sort|limit|skip|index|id)$/

/** `aggregate`, `distinct` and `get` are not listed, and so may give any field of the model. */
export function mongooseAdapter(flow: Flow): Adapter {
  const added = recordOf(
    flow,
    flow.join(...ADDED.map((name) => flow.constant(name).alone)),
    flow.clean,
  )
  return {
    value(call) {
      if (!MONGOOSE.test(call.path)) return undefined
      const isModel = /^(?:Schema|model|getModelForClass|createForClass|discriminator)$/.test(
        call.name,
      )
      return isModel ? flow.packages.made(call, true).alone : mongooseValue(call, flow)
    },
    isLeftOut: (member) => isHidden(member, flow),
    store: '_doc',
    writers: WRITERS,
    writes: (call) => (MONGOOSE.test(call.path) ? mongooseWrites(call, flow) : undefined),
    type: ({ path, arguments: given }) =>
      MONGOOSE.test(path) && given.length > 0
        ? flow.packages.described([...given, added], path).alone
        : undefined,
    call(call) {
      const { name, path, receiver, node } = call
      if (!MONGOOSE.test(path)) return undefined
      if (COUNTS.test(name)) return flow.packages.described([], path).alone
      const isDocument = flow.tree.is(node, 'NewExpression') && name !== 'ObjectId'
      if (!KEEPS_FIELDS.test(name) && !isDocument) return undefined
      const made = flow.packages
        .made({ ...call, arguments: receiver && FILTERS.test(name) ? [] : call.arguments }, true)
        .take(added)
      // A schema's options say how documents behave. Of those, only `virtuals` adds fields.
      if (name === 'Schema' && call.arguments[1]) {
        const fields = flow.packages.made({ ...call, arguments: call.arguments.slice(0, 1) }, true)
        const virtuals = flow.structureOf(flow.find(call.arguments[1], 'virtuals'))
        const computed = flow.packages.made({ ...call, arguments: [] }, true)
        flow.keys(virtuals).each((key) => {
          const text = textOf(key)
          if (text === undefined) return
          const getters = flow.filter(
            flow.find(flow.find(virtuals, text), 'get'),
            (value) => value instanceof Closure,
          )
          computed.write(text, flow.functions.callBack(getters, call, [], fields.alone))
        })
        return flow.packages.made(
          { ...call, arguments: [fields.alone, computed.alone, added] },
          true,
        ).alone
      }
      return Object.assign(made, { isShared: !call.frame.parent || name === 'Schema' }).alone
    },
  }
}
