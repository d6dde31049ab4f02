import { defineConfig } from 'vitest/config';
import fieldtags from 'fieldtags/vite';

export default defineConfig({
  // Resolves the path aliases declared in tsconfig.json, including the ones
  // added by `nest g library`. Requires Vite 8, which ships this option.
  resolve: { tsconfigPaths: true },
  test: {
    globals: true,
    root: './',
    include: ['**/*.spec.ts'],
  },
  plugins: [fieldtags()],
});
