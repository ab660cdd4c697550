import { PassThrough } from 'node:stream'
import { SingleBar } from 'cli-progress'
import { isSlowToRead, type OnProgress } from '../../core/data/found'
import { reportsOnlyJson } from './report'

/** It draws on standard error, and only if that is a terminal. */
export const createBar = (format: string) =>
  new SingleBar({
    format: `{bar} {percentage}%  ${format}`,
    // MATLAB gives a command a terminal, and reads both streams from it as one.
    stream: reportsOnlyJson() ? new PassThrough() : process.stderr,
    barsize: 30,
    linewrap: true,
    clearOnComplete: true,
    gracefulExit: false,
  })

export function withReadingBar<T>(bytes: Uint8Array, read: (onProgress?: OnProgress) => T): T {
  if (!isSlowToRead(bytes)) return read()
  const bar = createBar('reading; Ctrl-C cancels')
  bar.start(1, 0)
  try {
    return read((share) => bar.update(share))
  } finally {
    bar.stop()
  }
}
