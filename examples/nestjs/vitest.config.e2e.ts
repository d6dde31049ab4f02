import { defineConfig } from 'vitest/config';
import fieldtags from 'fieldtags/vite';

export default defineConfig({
  resolve: { tsconfigPaths: true },
  test: {
    globals: true,
    root: './',
    include: ['**/*.e2e-spec.ts'],
  },
  plugins: [fieldtags()],
});
