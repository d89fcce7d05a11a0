import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  assetsInclude: ['**/*.wasm'],
  test: {
    include: ['test/**/*.test.ts'],
    // For a hang, not for speed: Playwright runs beside these tests.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // Left to itself, Vitest uses one core of two.
    maxWorkers: Math.max(2, availableParallelism() - 1),
  },
});
