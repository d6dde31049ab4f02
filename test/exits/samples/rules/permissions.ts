import { permissions } from 'fieldtags/macro'
import type { Post, User } from '../models/drizzle'

export const Users = permissions<User>()
export const Posts = permissions<Post>()
