import { model, Schema } from 'mongoose'

export const User = model(
  'User',
  new Schema({
    name: String,
    /** @pex admin:rw */
    passwordHash: String,
  }),
)

export interface PostFields {
  title: string
  /** @pex admin:rw,**:r */
  pinned: boolean
}

export const Post = model<PostFields>(
  'Post',
  new Schema<PostFields>({ title: String, pinned: Boolean }),
)

/** Queries leave its key out unless they ask for it. */
export const Device = model(
  'Device',
  new Schema({
    label: String,
    /** @pex admin:rw */
    apiKey: { type: String, select: false },
  }),
)
