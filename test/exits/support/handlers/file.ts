/** How each framework's handlers are written. `%` is the handler's body, and `$` the value that it sends. */
const FRAMEWORKS = {
  express: {
    flag: 'const flag = req.query.flag === "on"',
    body: 'req.body',
    forms: [
      ['async (req: Request, res: Response) => {%}', 'res.json($)'],
      ['async (req: Request, res: Response) => {%}', 'res.status(200).send($)'],
      ['async (req: Request, res: Response) => {%}', 'res.end(JSON.stringify($))'],
      ['async (req: Request, res: Response) => {%}', 'sendOk(res, $)'],
      ['catching(async (req, res) => {%})', 'return res.json($)'],
      ['expressResult(async (req) => {%})', 'return $'],
      [
        'new (class { handle = async (req: Request, res: Response) => {%} })().handle',
        'res.json($)',
      ],
    ],
  },
  hono: {
    flag: 'const flag = c.req.query("flag") === "on"',
    body: 'await c.req.json()',
    forms: [
      ['async (c: Context) => {%}', 'return c.json($)'],
      ['async (c: Context) => {%}', 'return c.text(JSON.stringify($))'],
      ['async (c: Context) => {%}', 'return Response.json($)'],
      ['async (c: Context) => {%}', 'return ok(c, $)'],
      ['honoResult(async (c) => {%})', 'return $'],
    ],
  },
}

const IMPORTS = `import { eq } from 'drizzle-orm'
import express, { type Request, type Response } from 'express'
import { type Context, Hono } from 'hono'
import lodash from 'lodash'
import { z } from 'zod'
import { db, type Shop, shops, type Team, teams, type User, users } from './database'
import { catching, expressResult, honoResult, type Listed, ok, pick, remember, saveTeam, sendOk, toListed, withLabel, without } from './shared'
`

/**
 * A file that exports a router with one handler. `write` is given the expression for the request's body. It returns the
 * file's `declarations`, the handler's `statements`, which may use `flag`, and the value that is `sent`.
 */
export function handlerFile(name, dice, write) {
  const framework = dice.pick(['express', 'hono'])
  const { flag, body, forms } = FRAMEWORKS[framework]
  const [form, exit] = dice.pick(forms)
  const { declarations, statements, sent } = write(body)
  const lines = [flag, ...statements, exit.replace('$', () => sent)].map((line) => `  ${line};\n`)
  const router = framework === 'express' ? 'express.Router()' : 'new Hono()'
  const code = `${declarations.map((one) => `${one}\n`).join('')}export const router = ${router}
router.post('/${name}', ${form.replace('%', () => `\n${lines.join('')}`)})\n`
  return { name, framework, code, text: IMPORTS + code }
}
