import { defineConfig } from 'vitest/config'

export default defineConfig({
  // The limits only end a hang. No test asserts on time.
  test: { include: ['test/**/*.test.ts'], testTimeout: 180_000, hookTimeout: 180_000 },
})
