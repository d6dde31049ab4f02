import { parse } from '@babel/parser'
import { babelReader } from '@fieldtags/core'
import { swcReader } from '@fieldtags/core/read/swc'
import * as swc from '@swc/core'

export const READERS = { swc: swcReader(swc), babel: babelReader(parse as never) }
