import { createRequire } from 'node:module'
import { join } from 'node:path'
import { defineConfig } from 'vitest/config'

/** These need fresh modules. One replaces some, one tests a reader before it has been loaded, and one pretends to be a page. */
const isolated = ['test/main/extension.test.ts', 'test/main/library.test.ts', 'test/main/stores.test.ts']

/** electron-vite gives the path of a file that is imported with "?asset". Tests that run from the source need the same. */
const assetPaths = {
  name: 'asset-paths',
  enforce: 'pre',
  transform: (code) =>
    code.includes("?asset'")
      ? code.replace(/^import (\w+) from '(.+)\?asset'$/m, (_, name, file) => {
          const path = createRequire(import.meta.url).resolve(file)
          return `const ${name} = ${JSON.stringify(path)}`
        })
      : undefined,
}

/**
 * vitest looks an import up through a getter at every use, which is slow in the core's inner loops. Reading each once
 * is safe there, since lint allows no circle of imports, and the core exports no variable that changes.
 */
const importsReadOnce = {
  name: 'imports-read-once',
  enforce: 'post',
  transform(code, file) {
    if (!file.includes('/src/core/')) return
    const readOnce = (_, names, source, at) =>
      `import * as module${at} from ${source}; const {${names.replaceAll(' as ', ': ')}} = module${at};`
    // Every statement stays on its line, so the source map still holds.
    return { code: code.replace(/^import \{(.+)\} from (".+");$/gm, readOnce), map: null }
  },
}

export default defineConfig({
  plugins: [assetPaths, importsReadOnce],
  // The limits only end a hang. No test asserts on time.
  test: {
    // The default reporter hides the names of skipped tests, and their remedy.
    reporters: ['verbose', './test/file-times.ts'],
    setupFiles: 'test/set-up.ts',
    // Window, Slurm and install tests spend much of their time waiting.
    maxWorkers: 2,
    // Fits make many short-lived arrays, and more room for those saves much collecting of garbage.
    execArgv: ['--max-semi-space-size=64'],
    testTimeout: 300_000,
    hookTimeout: 180_000,
    env: {
      // Node reads extra certificates at every start, which can double that start. Only installing needs them.
      NODE_EXTRA_CA_CERTS: '',
      INSTALL_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS ?? '',
      // The tests start over a hundred of Electron's workers, each of which would compile the build afresh.
      NODE_COMPILE_CACHE: join(import.meta.dirname, 'node_modules/.cache/compiled'),
    },
    projects: [
      // Sharing modules between files saves loading and compiling the core for each.
      {
        extends: true,
        test: { name: 'sharing', include: ['test/**/*.test.ts'], exclude: isolated, isolate: false },
      },
      { extends: true, test: { name: 'isolated', include: isolated } },
    ],
  },
})
