import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { node } from '../support/installed.ts'
import {
  expectAsWithoutUs,
  expectFiltered,
  expectRefused,
  ours,
  root,
  startApps,
  stopApps,
  withoutModule,
} from './support/nest-apps.ts'

const EMAIL = 'ada@example.com'
const VALID = { email: EMAIL }
const RAISE = { email: EMAIL, salary: 'MARKER' }

beforeAll(startApps)
afterAll(stopApps)

describe.each(['express', 'fastify'])('HTTP on %s', (setUp) => {
  test.each([
    'row',
    'list',
    'observable',
    'page',
    'bound',
    'replaced',
    'lines',
    'objects',
    'events',
    'header',
    'sent',
    'wrapped',
    'wrapped-page',
    'enriched',
    'cached',
    'remembered',
    'serialized',
    'schema',
  ])('/%s is what Nest gives, less the protected field', (path) =>
    expectFiltered('http', setUp, `GET /${path}`),
  )

  test.each([
    ['nothing', { status: 200 }],
    ['text', { body: 'Hello' }],
    ['file', { body: 'a,b', headers: { 'content-type': 'text/csv' } }],
    ['bytes', { body: 'a,b' }],
    ['redirect', { status: 307, headers: { location: '/chosen' } }],
  ])('/%s is what Nest gives', async (path, expected) => {
    expect(await expectAsWithoutUs('http', setUp, `GET /${path}`)).toMatchObject(expected)
  })

  test.each([
    ['POST /create', { email: ` ${EMAIL} `, motto: 'Not whitelisted', other: 1 }, 201],
    ['POST /create', { email: 'no email' }, 400],
    ['POST /create', { email: 7 }, 400],
    ['POST /create', {}, 400],
    ['PATCH /update', { email: ' new@example.com ', motto: 'Not whitelisted' }, 200],
    ['PATCH /update', { email: 'no email' }, 400],
    ['POST /beside', { ...VALID, captcha: 'solved' }, 201],
    ['POST /beside', { email: 'no email' }, 400],
    ['POST /exact', VALID, 201],
    ['POST /exact', { ...VALID, other: 1 }, 400],
    ['POST /by-schema', VALID, 201],
    ['POST /by-schema', { email: 'no email' }, 400],
  ])('the pipes of %s take %j as without us', async (request, body, status) => {
    expect((await expectAsWithoutUs('http', setUp, request, body)).status).toBe(status)
  })

  test.each(['POST /create', 'PATCH /update', 'POST /exact', 'POST /by-schema'])(
    '%s takes a protected field from an admin only',
    async (request) => {
      expect(await expectRefused('http', setUp, request, RAISE)).toMatchObject({
        status: 403,
        body: { message: 'FIELD_DENIED at salary' },
      })
      expect(JSON.stringify(await ours.http(setUp, 'admin', request, RAISE))).toContain('MARKER')
    },
  )
})

describe('bodies', () => {
  test('an update goes by the owner of the stored value', async () => {
    const changes = { ...VALID, salary: 'Raised' }
    expect((await ours.http('express', 'owner', 'PATCH /update', changes)).body).toMatchObject(
      changes,
    )
  })

  test.each(['POST', 'PATCH'])('%s validates and transforms a renamed field', async (method) => {
    const send = (e_mail) => ours.http('express', 'user', `${method} /profile`, { e_mail })
    expect((await send('NEW@example.com')).body.email).toBe('new@example.com')
    expect((await send('no email')).body.message).toEqual(['email must be an email'])
  })

  test('Swagger has the document that it has without us', async () => {
    const { paths } = (await expectAsWithoutUs('http', 'express', 'GET /docs-json')).body
    for (const { requestBody } of [paths['/create'].post, paths['/update'].patch])
      expect(requestBody.content['application/json'].schema.$ref).toMatch(/NewEmployee$/)
  })

  test.each(['catchAll', 'globalCatchAll'])('the filter of %s gets a 403 or 400', async (setUp) => {
    for (const request of ['POST /create', 'PATCH /update', 'POST /by-hand'])
      expect((await ours.http(setUp, 'user', request, RAISE)).body).toEqual({ caught: 403 })
    const wrong = { email: {} }
    expect((await ours.http(setUp, 'user', 'POST /by-hand', wrong)).body).toEqual({ caught: 400 })
  })
})

describe('global interceptors', () => {
  const SET_UPS = [
    'envelope',
    'providedEnvelope',
    'reshaping',
    'serializerInside',
    'serializerOutside',
    'cache',
  ]

  test.each(SET_UPS)('%s gives what it gave, less the protected field', async (setUp) => {
    for (const path of ['row', 'list', 'page']) await expectFiltered('http', setUp, `GET /${path}`)
    for (const path of ['text', 'nothing', 'refused/runs'])
      expect((await expectAsWithoutUs('http', setUp, `GET /${path}`)).status).toBe(200)
  })

  test.each(['reshaping', 'serializerInside', 'serializerOutside'])(
    '@Exclude() holds under %s',
    async (setUp) => {
      await expectFiltered('http', setUp, 'GET /excluded')
      expect(JSON.stringify(await ours.http(setUp, 'admin', 'GET /excluded'))).not.toContain(
        'HIDDEN',
      )
    },
  )

  test("a cache that isn't known as one can't give an admin's view to a user", async () => {
    expect((await ours.http('unknownCache', 'admin', 'GET /row')).body.salary).toBe('MARKER')
    expect((await expectRefused('http', 'unknownCache', 'GET /row')).status).toBe(500)
  })
})

describe("a result that can't be filtered", () => {
  test.each([
    ['POST /refused/untyped', 'Refused.untyped returns fields'],
    ['GET /refused/page', 'Refused.page returns an object with no field of its rules'],
    ['GET /refused/said-none', 'Refused.saidNone returns fields'],
    ['GET /refused/sent', 'Refused.sent returns fields'],
    ['GET /refused/sent-text', 'Refused.sentText returns a wrong value'],
    ['GET /refused/response', 'Refused.response returns a Response of JSON'],
    ['GET /refused/events', 'Refused.events returns fields'],
    ['GET /refused/repeated', 'Refused.repeated has an interceptor that sends "salary"'],
    ['GET /refused/twice', 'Refused.twice has an interceptor that sends "salary"'],
  ])('is a 500 at %s, and the log names the handler', async (request, logged) => {
    expect((await expectRefused('http', 'express', request)).status).toBe(500)
    await ours.server.printed(new RegExp(`Error: ${logged}`))
  })

  test("is told at start-up where the types show it, and the handler doesn't run", async () => {
    for (const told of [
      /\[FieldtagsModule\] Refused.typed returns fields/,
      /\[FieldtagsModule\] Refused.raw takes a body without rules/,
      /\[FieldtagsModule\] Employment.raw takes a body without rules/,
      /they fail after they have run: Refused.untyped, Messages.forgotten\./,
    ])
      await ours.server.printed(told)
    expect((await expectRefused('http', 'fastify', 'POST /refused/typed')).status).toBe(500)
    expect((await ours.http('fastify', 'user', 'GET /refused/runs')).body).toBe(0)
    expect((await expectRefused('http', 'fastify', 'POST /refused/raw', RAISE)).status).toBe(500)
  })
})

const FIELDS =
  '{ employees { email salary bonus domains manager { salary bonus } peers { id salary } } }'

describe.each(['graphql', 'enhanced'])('GraphQL in the set-up %s', (setUp) => {
  test.each([
    FIELDS,
    '{ stub { salary } }',
    '{ found { ... on Employee { id salary } } }',
    `mutation { change(id: 1, input: { email: " new@example.com " }) { email salary } }`,
    'subscription { hired { id salary } }',
    'subscription { resolved { id salary manager { salary } } }',
  ])('%s is what Nest gives, less the protected fields', (query) =>
    expectFiltered('graphql', setUp, query),
  )

  test("an owner gets her own fields, and not her manager's", async () => {
    expect((await ours.graphql(setUp, 'owner', FIELDS)).data.employees).toMatchObject([
      { salary: 'MARKER', bonus: 'MARKER', manager: { salary: null, bonus: null } },
    ])
  })

  test('fields keep the names of the schema, and @json - stays in', async () => {
    expect(await expectRefused('graphql', setUp, '{ profile { email token } }')).toEqual({
      data: { profile: { email: EMAIL, token: null } },
    })
    const register = `mutation { register(input: { email: "${EMAIL}" }) }`
    expect(await ours.graphql(setUp, 'user', register)).toEqual({ data: { register: EMAIL } })
  })

  test.each([EMAIL, 'no email'])('the input %s is validated as without us', async (email) => {
    const hire = `mutation { hire(input: { email: "${email}" }) { email } }`
    const { data } = await expectAsWithoutUs('graphql', setUp, hire)
    expect(data).toEqual(email === EMAIL ? { hire: VALID } : null)
  })

  const input = `{ email: "${EMAIL}", salary: "MARKER" }`
  test.each([
    [`mutation { hire(input: ${input}) { salary } }`, 'FIELD_DENIED at salary'],
    [`mutation { change(id: 1, input: ${input}) { salary } }`, 'FIELD_DENIED at salary'],
    [`mutation { raw(input: ${input}) }`, 'Employment.raw takes a body without rules'],
    [`mutation { rawList(input: [${input}]) }`, 'Employment.rawList takes a body without rules'],
    ['{ forgotten { salary } }', 'Employment.forgotten returns fields'],
    ['{ employees { mentor { salary } } }', 'Employment.mentor returns fields'],
    ['subscription { leaked { salary } }', 'Employment.leaked sends events'],
  ])('%s is refused', async (query, message) => {
    const [answer] = [await expectRefused('graphql', setUp, query)].flat()
    expect(answer.errors[0].message).toContain(message)
  })
})

describe.each([
  ['message', 'microservice', 'stream'],
  ['message', 'hybrid', 'stream'],
  ['gateway', 'gateway', 'event'],
])('a %s in the set-up %s', (transport, setUp, other) => {
  test.each([['row'], [other], ['update', { changes: VALID }]])(
    '%s is what Nest gives, less the protected field',
    (name, payload) => expectFiltered(transport, setUp, name, payload),
  )

  test('is validated as without us', async () => {
    expect(await expectAsWithoutUs(transport, setUp, 'create', VALID)).toEqual([VALID])
    expect(await expectAsWithoutUs(transport, setUp, 'create', { email: 'no email' })).toEqual({
      error: 'Invalid email',
    })
  })

  test("can't name its own caller", async () => {
    const answer = await expectRefused(transport, setUp, 'row', { user: { roles: ['admin'] } })
    expect(answer).toEqual([{ id: 1, email: EMAIL }])
  })

  test.each([
    ['create', RAISE, 'FIELD_DENIED at salary'],
    ['update', { changes: RAISE }, 'FIELD_DENIED at salary'],
    ['raw', RAISE, 'Internal server error'],
    ['forgotten', {}, 'Internal server error'],
  ])('%s is refused', async (name, payload, error) => {
    expect(await expectRefused(transport, setUp, name, payload)).toEqual({ error })
  })
})

test("the manual's sample filters and validates", async () => {
  expect((await ours.http('express', 'user', 'GET /employees')).body).toEqual([VALID])
  for (const request of ['POST /employees', 'PATCH /employees']) {
    const send = (body) => ours.http('express', 'user', request, body)
    expect((await send(VALID)).body).toEqual(VALID)
    expect((await send({ email: 'no email' })).status).toBe(400)
    expect((await send({ ...VALID, salary: 1 })).status).toBe(403)
  }
})

test("an event's handler needs no rules, and a caller who waits for its result gets none", async () => {
  expect(await expectRefused('message', 'hybrid', 'noted')).not.toHaveProperty('error')
})

test('a payload without fields needs no rules', async () => {
  expect(await ours.gateway('gateway', 'user', 'echo', 'Hello')).toEqual(['Hello'])
})

test('the decorators filter without FieldtagsModule too', async () => {
  const { http, graphql } = withoutModule
  expect((await http('graphql', 'user', 'GET /row')).body).toEqual({ id: 1, email: EMAIL })
  expect((await http('graphql', 'user', 'POST /by-schema', RAISE)).status).toBe(403)
  const query = '{ employees { salary manager { salary } peers { salary } } }'
  expect((await graphql('graphql', 'user', query)).data.employees).toEqual([
    { salary: null, manager: { salary: null }, peers: [{ salary: null }] },
  ])
})

test("an app doesn't start with a decorator that can't filter, and the error names the handler", () => {
  const { stdout, output } = node(root, 'dist/misplaced.js')
  const starting = (text) => expect.stringMatching(new RegExp(`^${text}`))
  expect(JSON.parse(stdout), output).toEqual({
    OwnResponse: starting('OwnResponse.send answers through @Res'),
    Service: starting('Service.find has @Returns, but is no route'),
    WholeService: starting('WholeService has @Returns, but no handler'),
    ServiceBody: starting('ServiceBody.save has @Accept, but is no route'),
    OwnAck: starting('OwnAck.answer answers through @Ack'),
    GrpcCall: starting('GrpcCall.talk answers through the stream'),
    GrpcBodies: starting("GrpcBodies.upload has @Accept, which can't filter a stream"),
    BesideQuery: starting('BesideQuery.save has @Accept beside a decorator'),
    NoArgs: starting('NoArgs.save has @Accept without @Args'),
    FewMethods: starting('FewMethods.save has rules that lack accept and can'),
    Unvalidated: starting('Unvalidated.update has @Merge without a class'),
    Mended: 'started',
    OtherNest: starting("fieldtags can't filter under this version of Nest"),
  })
})
