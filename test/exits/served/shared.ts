// What the generated handlers share, as those of one app do.
import type { NextFunction, Request, Response } from 'express'
import type { Context } from 'hono'
import { db, type Team, teams } from './database'

export interface Listed {
  id?: number
  name?: string
}

export function pick<T, K extends keyof T>(from: T, keys: readonly K[]) {
  const picked = {} as Pick<T, K>
  for (const key of keys) picked[key] = from[key]
  return picked
}

export function without<T, K extends keyof T>(from: T, key: K) {
  const { [key]: _, ...rest } = from
  return rest
}

export const withLabel = <T extends Listed>(row: T) => ({ ...row, label: `#${row.id}` })

export const toListed = ({ id, name }: Listed) => ({ id, name })

const cached = new Map<string, unknown>()

export async function remember<T>(key: string, load: () => Promise<T>): Promise<T> {
  if (!cached.has(key)) cached.set(key, await load())
  return structuredClone(cached.get(key)) as T
}

export async function saveTeam(changes: Team) {
  await db.update(teams).set({ ...changes, town: 'Bath' })
}

export function sendOk(res: Response, data: unknown) {
  res.status(200).json({ ok: true, data })
}

export const ok = (c: Context, data: unknown) => c.json({ ok: true, data })

export function catching(handler: (req: Request, res: Response) => Promise<unknown>) {
  return (req: Request, res: Response, next: NextFunction) => handler(req, res).catch(next)
}

export function expressResult(handler: (req: Request) => Promise<unknown>) {
  return async (req: Request, res: Response) => void res.json({ data: await handler(req) })
}

export function honoResult(handler: (c: Context) => Promise<unknown>) {
  return async (c: Context) => c.json({ data: await handler(c) })
}
