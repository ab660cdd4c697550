// The workbook library takes longer to load than the rest of the core, so a host loads it only for a file that needs it.
import type { readWorkbook } from './workbook'

type WorkbookReader = typeof readWorkbook

let reader: WorkbookReader | undefined

const openingOf = (bytes: Uint8Array) => String.fromCharCode(...bytes.subarray(0, 4))
export const isArchive = (bytes: Uint8Array) => openingOf(bytes) === 'PK\x03\x04'
export const isOldWorkbook = (bytes: Uint8Array) => openingOf(bytes) === '\xd0\xcf\x11\xe0'

/** To be awaited before these bytes are read. */
export async function loadReaderFor(bytes: Uint8Array): Promise<void> {
  if (isArchive(bytes) || isOldWorkbook(bytes)) reader ??= (await import('./workbook')).readWorkbook
}

/** For a host that cannot wait, and so imports the reader itself. */
export function provideWorkbookReader(provided: WorkbookReader): void {
  reader = provided
}

export function workbookReader(): WorkbookReader {
  if (!reader) throw new TypeError('A workbook was read before loadReaderFor.')
  return reader
}
