import type { INestApplication } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import request from 'supertest';
import type { App } from 'supertest/types.js';
import { AppModule } from './../src/app.module.js';

describe('employees', () => {
  let app: INestApplication<App>;

  beforeEach(async () => {
    const module = await Test.createTestingModule({
      imports: [AppModule],
    }).compile();
    app = await module.createNestApplication().init();
  });

  afterEach(() => app.close());

  it('shows Ada her own income, and nobody else’s', async () => {
    const { body } = await request(app.getHttpServer())
      .get('/employees')
      .set('x-user', '2');
    expect(body.map(({ income }: { income?: number }) => income)).toEqual([
      undefined,
      2000,
      undefined,
    ]);
  });

  it('refuses her a raise', () => {
    return request(app.getHttpServer())
      .patch('/employees/2')
      .set('x-user', '2')
      .send({ income: 9000 })
      .expect(403);
  });
});
