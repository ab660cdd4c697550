import { defineConfig } from 'vitest/config'

export default defineConfig({
  // The limits only end a hang. No test asserts on time.
  test: {
    // The default reporter hides the names of skipped tests, and their remedy.
    reporters: 'verbose',
    include: ['test/**/*.test.ts'],
    // Window, Slurm and install tests spend much of their time waiting.
    maxWorkers: 2,
    testTimeout: 300_000,
    hookTimeout: 180_000,
  },
})
