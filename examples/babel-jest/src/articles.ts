import { permissions } from 'fieldtags/macro'
import type { Article } from './article'

export const Articles = permissions<Article>()
