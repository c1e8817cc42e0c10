import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { configDefaults, defineConfig } from 'vitest/config';

const source = (path: string) => fileURLToPath(new URL(`src/${path}`, import.meta.url));

export default defineConfig({
  // Generated code imports the package by name, and must share its classes with the tests.
  resolve: {
    alias: [
      { find: /^xmlbind$/, replacement: source('index.ts') },
      { find: /^xmlbind\/(\w+)$/, replacement: source('$1/index.ts') },
      { find: '#native', replacement: source('xml/native.ts') },
      { find: '#default-transport', replacement: source('soap/client/default-transport.ts') },
    ],
  },
  oxc: { decorator: { legacy: true } },
  test: {
    testTimeout: 60_000,
    hookTimeout: 120_000,
    setupFiles: 'test/support/setup.ts',
    // The default leaves a core idle, which on two cores is half.
    maxWorkers: Math.min(availableParallelism(), 8),
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          // Loading the TypeScript analyser for each file would double the time.
          isolate: false,
          include: ['test/**/*.test.ts'],
          exclude: [
            ...configDefaults.exclude,
            'test/interop/**',
            'test/conformance/**',
            'test/robustness/**',
            'test/package/**',
          ],
        },
      },
      { extends: true, test: { name: 'interop', include: ['test/interop/**/*.test.ts'] } },
      {
        extends: true,
        test: { name: 'conformance', include: ['test/conformance/**/*.test.ts'], testTimeout: 600_000 },
      },
      {
        extends: true,
        test: { name: 'robustness', include: ['test/robustness/**/*.test.ts'], testTimeout: 600_000 },
      },
      {
        extends: true,
        test: {
          name: 'package',
          include: ['test/package/*.test.ts'],
          globalSetup: 'test/package/install.ts',
          testTimeout: 600_000,
        },
      },
    ],
  },
});
