// Many handlers share these, so no finding belongs here.
import type { Response } from 'express'
import type { Context } from 'hono'

export function sendOk(res: Response, data: unknown) {
  res.status(200).json({ success: true, data })
}

export function sendPage<T>(res: Response, items: T[]) {
  sendOk(res, { items, total: items.length })
}

export function sendName(res: Response, { name }: { name: string }) {
  sendOk(res, { name })
}

export const ok = (c: Context, data: object) => c.json({ data })

export class Reply {
  constructor(private readonly data: unknown) {}

  send(res: Response) {
    return res.json({ data: this.data })
  }
}
