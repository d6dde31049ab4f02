import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { cli, exec } from '../support/installed.ts'
import { STORED_NEST_FILES } from '../support/stored-nest.ts'
import { writeFiles } from '../support/scratch.ts'
import {
  ask,
  edit,
  expectInitToChangeNothing,
  filesOf,
  init,
  NODE_24,
  passes,
  scaffold,
  serve,
} from './support/projects.ts'

const staff = (js) => ({
  'src/employee.ts': `
export class Employee {
  /** @pex admin:rw,user:rw @json full_name */
  name: string;
  /** @pex admin:rw */
  income: number;
}
`,
  'src/staff.controller.ts': `
import { Body, Controller, Get, Patch, Post, Res, UseGuards, type ExecutionContext } from '@nestjs/common';
import type { Response } from 'express';
import { permissions } from 'fieldtags/macro';
import type { Employee } from './employee${js}';
import { Accept, Merge } from './fieldtags/body.pipe${js}';
import { Returns, Unfiltered } from './fieldtags/rules.interceptor${js}';

export const Employees = permissions<Employee>();
const ada = { name: 'Ada', income: 1000 };

function Wrapped(_: object, __: string, descriptor: PropertyDescriptor) {
  const inner = descriptor.value;
  descriptor.value = function wrapper(...values: unknown[]) { return inner.apply(this, values); };
}

@Controller('staff')
@UseGuards({
  canActivate(context: ExecutionContext) {
    const request = context.switchToHttp().getRequest();
    request.user = JSON.parse(request.headers['x-user'] ?? 'null');
    return true;
  },
})
export class StaffController {
  @Get() @Returns(Employees) list() { return [ada]; }
  @Post() @Returns(Employees) create(@Accept(Employees) body: Partial<Employee>) { return body; }
  @Patch() @Returns(Employees) update(@Merge(Employees) merge: Merge<Employee>) { return merge(ada); }
  @Get('object') object() { return ada; }
  @Get('json') json() { return JSON.stringify(ada); }
  @Get('itself') itself(@Res() response: Response) { response.json(ada); }
  @Get('wrong') @Returns(Employees) wrong() { return { name: { secret: 1000 } }; }
  @Post('raw') raw(@Body() body: Employee) { return body.income; }
  @Post('wrapped') @Wrapped wrapped(@Body() body: Employee) { return body.income; }
  @Get('count') count(@Res({ passthrough: true }) _: Response) { return 1; }
  @Post('echo') @Unfiltered('body') @Unfiltered('response') echo(@Body() body: object) { return body; }
}
`,
  'src/staff.spec.ts': `
import { Employees } from './staff.controller${js}';

it('expands macros in tests', () => {
  expect(Employees.extract({ name: 'Ada', income: 1 }, 'user')).toEqual({ full_name: 'Ada' });
});
`,
})

function nestNew(type) {
  const flags = [
    '--skip-git',
    '--skip-install',
    '--skip-skills',
    '--no-observe',
    '--no-interactive',
  ]
  return scaffold('nest', 'new', 'app', '--type', type, '-p', 'npm', ...flags)
}

function addStaff(root, js) {
  writeFiles(root, staff(js))
  edit(root, 'src/app.module.ts', '[AppController]', '[AppController, StaffController]')
  edit(
    root,
    'src/app.module.ts',
    '\n\n',
    `\nimport { StaffController } from './staff.controller${js}';\n\n`,
  )
  // An address that the test can learn, and that only this machine reaches.
  edit(
    root,
    'src/main.ts',
    '?? 3000);',
    "?? 3000, '127.0.0.1');\n  console.log(await app.getUrl());",
  )
}

async function expectToFailClosed(root) {
  const origin = await serve(root, 'start')
  const as = (user, method, path = '', body) =>
    ask(`${origin}/staff${path}`, { method, body, headers: { 'x-user': JSON.stringify(user) } })
  const [admin, user] = [{ roles: ['admin'] }, { roles: ['user'] }]
  expect((await ask(origin)).body).toBe('Hello World!')
  expect((await as(admin, 'GET')).body).toEqual([{ full_name: 'Ada', income: 1000 }])
  expect((await as(user, 'GET')).body).toEqual([{ full_name: 'Ada' }])
  for (const stranger of [null, 'admin', ['admin'], { id: 1 }])
    expect((await as(stranger, 'GET')).body).toEqual([{}])

  for (const method of ['POST', 'PATCH']) {
    expect((await as(user, method, '', { full_name: 'A' })).body).toEqual({ full_name: 'A' })
    expect((await as(user, method, '', { full_name: 'A', income: 9 })).body).toMatchObject({
      statusCode: 403,
      message: 'FIELD_DENIED at income',
    })
    const form = { method, headers: { 'content-type': 'text/plain' }, body: 'A' }
    expect((await ask(`${origin}/staff`, form)).status).toBe(400)
    for (const body of [{ full_name: 7 }, { full_name: { $ne: null } }, []])
      expect((await as(user, method, '', body)).status, `${method} ${JSON.stringify(body)}`).toBe(
        400,
      )
  }

  const closed = { status: 500, body: { statusCode: 500, message: 'Internal server error' } }
  for (const path of ['/object', '/json', '/itself', '/wrong'])
    expect(await as(admin, 'GET', path), path).toEqual(closed)
  for (const path of ['/raw', '/wrapped'])
    expect(await as(admin, 'POST', path, { income: 9 }), path).toEqual(closed)
  expect((await as(null, 'GET', '/count')).body).toBe('1')
  expect((await as(null, 'POST', '/echo', { any: 1 })).body).toEqual({ any: 1 })
}

test.each([
  ['esm', '.js', () => ({})],
  ['cjs', '', NODE_24],
])('nest new --type %s works after init, and fails closed', async (type, js, env) => {
  const root = nestNew(type)
  const unformatted = () => exec(root, 'node_modules/.bin/prettier', ['-l', '.']).stdout
  const before = unformatted()
  init(root)
  expect(unformatted()).toBe(before)

  addStaff(root, js)

  passes(root, 'build')
  expect(Object.values(filesOf(`${root}/dist`, '**/*.js')).join()).not.toMatch(/['"]fieldtags[/'"]/)
  expect(passes(root, 'lint')).not.toContain('fieldtags')
  expect(passes(root, 'test', env())).toContain('2 passed')
  expect(passes(root, 'test:e2e', env())).toContain('1 passed')
  expectInitToChangeNothing(root)

  await expectToFailClosed(root)
})

test('the files of an earlier init keep working, alone and beside those that replace some', async () => {
  const root = nestNew('esm')
  init(root)
  addStaff(root, '.js')
  const store = (files) => {
    rmSync(join(root, 'src/fieldtags'), { recursive: true })
    writeFiles(join(root, 'src/fieldtags'), files)
  }
  store(STORED_NEST_FILES)
  await expectToFailClosed(root)

  for (const edited of [
    ['rules.interceptor.ts'],
    ['body.pipe.ts', 'caller.ts', 'fieldtags.module.ts', 'refusal.filter.ts'],
  ]) {
    const edits = edited.map((name) => [name, `// Ours now.\n${STORED_NEST_FILES[name]}`])
    store({ ...STORED_NEST_FILES, ...Object.fromEntries(edits) })
    expect(cli(root, 'init').stdout).toContain('replace a file with a known fault')
    await expectToFailClosed(root)
  }
})
