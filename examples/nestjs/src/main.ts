import { NestFactory } from '@nestjs/core';
import { AppModule } from './app.module.js';
import { setUpSwagger } from './swagger.js';

async function bootstrap() {
  const app = await NestFactory.create(AppModule);
  setUpSwagger(app);
  // The example trusts a header, so it listens on this machine only.
  await app.listen(process.env.PORT ?? 3000, '127.0.0.1');
  console.log(`Listening on ${await app.getUrl()}`);
}
await bootstrap();
