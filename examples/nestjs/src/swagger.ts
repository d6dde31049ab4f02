import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, getSchemaPath, SwaggerModule } from '@nestjs/swagger';
import generated from './schemas.json' with { type: 'json' };

const schemas: Record<string, object> = generated.components.schemas;

/** One document for each role, at /docs/admin, /docs/user and /docs/public. */
export function setUpSwagger(app: INestApplication) {
  for (const role of ['admin', 'user', undefined]) {
    const view = (type: string, action: string) => ({
      $ref: getSchemaPath([type, role, action].filter(Boolean).join('.')),
    });
    const config = new DocumentBuilder()
      .setTitle(`Staff, as ${role ?? 'the public'} sees it`)
      .addApiKey({ type: 'apiKey', in: 'header', name: 'x-user' }, 'employee')
      .addSecurityRequirements('employee')
      .build();
    const document = SwaggerModule.createDocument(app, config);
    document.components = {
      ...document.components,
      schemas: {
        Employee: view('Employee', 'read'),
        NewEmployee: view('Employee', 'create'),
        EmployeeChanges: view('Employee', 'update'),
        Review: view('Review', 'read'),
        ...schemas,
      },
    };
    SwaggerModule.setup(`docs/${role ?? 'public'}`, app, document);
  }
}
