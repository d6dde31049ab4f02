'use client'
import type { User } from '../../../models/drizzle'
import { Card } from './card'

// This runs in the browser, where the value has arrived already.
export function Editor({ user }: { user: User }) {
  return <Card user={user} />
}
