import { defineConfig } from 'vitest/config'

/** What `npm run test:quick` runs: all that starts no process, apart from the two long tests of test/full-size. */
const pure = ['test/{core,data,figures,fitting}/*.test.ts', 'test/window/number-text.test.ts']

/** It replaces modules, and so cannot share them. */
const mocking = ['test/main/extension.test.ts']

export default defineConfig({
  // The limits only end a hang. No test asserts on time.
  test: {
    // The default reporter hides the names of skipped tests, and their remedy.
    reporters: 'verbose',
    setupFiles: 'test/set-up.ts',
    // Window, Slurm and install tests spend much of their time waiting.
    maxWorkers: 2,
    testTimeout: 300_000,
    hookTimeout: 180_000,
    // Node reads extra certificates at every start, which can double that start. Only installing needs them.
    env: { NODE_EXTRA_CA_CERTS: '', INSTALL_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS ?? '' },
    projects: [
      // Sharing modules between files saves loading and compiling the core for each.
      { extends: true, test: { name: 'pure', include: pure, isolate: false } },
      {
        extends: true,
        test: {
          name: 'slow',
          include: ['test/**/*.test.ts'],
          exclude: [...pure, ...mocking],
          isolate: false,
        },
      },
      { extends: true, test: { name: 'mocking', include: mocking } },
    ],
  },
})
