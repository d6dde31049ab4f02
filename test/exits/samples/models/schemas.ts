import { z } from 'zod'

export const Profile = z.object({ id: z.number(), name: z.string() })
export const PostText = z.object({ title: z.string(), text: z.string().optional() })
export const WholePost = PostText.extend({ pinned: z.boolean().optional() })
