import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // No test asserts a time, so these only catch a hang, and leave room for a loaded machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
