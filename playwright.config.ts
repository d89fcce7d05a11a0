import { defineConfig } from '@playwright/test';

// One app at a time: solvers and software WebGL each take every core. The limits are for a hang, not for speed.
export default defineConfig({
  testDir: 'test/e2e',
  testIgnore: [
    ...(process.env.BORESIGHT_SCREENS ? [] : ['readme-picture.spec.ts']),
    ...(process.env.BORESIGHT_SOAK_MINUTES ? [] : ['live-soak.spec.ts']),
  ],
  workers: 1,
  timeout: 300_000,
  expect: { timeout: 90_000 },
  forbidOnly: !!process.env.CI,
  reporter: 'list',
});
