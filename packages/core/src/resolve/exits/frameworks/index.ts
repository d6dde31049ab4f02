import { express } from './express.ts'
import { fastify } from './fastify.ts'
import { fetchApi } from './fetch.ts'
import type { Context, Framework } from './framework.ts'
import { h3 } from './h3.ts'
import { hono } from './hono.ts'
import { koa } from './koa.ts'
import { nest } from './nest/index.ts'
import { next } from './next.ts'
import { nodeHttp } from './node-http.ts'
import { reactRouter } from './react-router.ts'
import { sveltekit } from './sveltekit.ts'
import { trpc } from './trpc.ts'

/** Every framework whose exits are known. */
export function frameworksFor(context: Context): Framework[] {
  const all = [
    express,
    fastify,
    hono,
    koa,
    h3,
    fetchApi,
    nodeHttp,
    nest,
    trpc,
    next,
    sveltekit,
    reactRouter,
  ]
  return all.map((make) => make(context))
}
