import { join } from 'node:path'

// Every module of this layer is bundled into out/main.
export const buildPaths = {
  app: join(__dirname, '../..'),
  cli: join(__dirname, 'cli.js'),
  worker: join(__dirname, 'worker.js'),
  preload: join(__dirname, '../preload/index.js'),
  pages: join(__dirname, '../renderer'),
}
