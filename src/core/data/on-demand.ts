// The libraries for workbooks and HDF5 take longer to load than the rest of the core, so a host loads each only for a
// file that needs it.
import type { Hdf5Reader } from './arrays/hdf5'
import type { readWorkbook } from './binary/workbook'
import { filesWithin } from './folders/archive'
import { isArchive, isHdf5, isOldWorkbook } from './signatures'
import { Unreadable } from './unreadable'

const loaded: { workbook?: typeof readWorkbook; hdf5?: Hdf5Reader } = {}

async function loadForOne(bytes: Uint8Array): Promise<void> {
  if (isArchive(bytes) || isOldWorkbook(bytes))
    loaded.workbook ??= (await import('./binary/workbook')).readWorkbook
  else if (isHdf5(bytes)) loaded.hdf5 ??= await (await import('./arrays/hdf5')).startHdf5Reader()
}

/** To be awaited before these bytes are read. */
export async function loadReaderFor(bytes: Uint8Array, fileName = ''): Promise<void> {
  for (const file of filesWithin(bytes, fileName) ?? [{ bytes }]) await loadForOne(file.bytes)
}

/** For a host that cannot wait, and so imports the reader itself. */
export function provideWorkbookReader(provided: typeof readWorkbook): void {
  loaded.workbook = provided
}

export function readerOf<Name extends keyof typeof loaded>(name: Name): NonNullable<(typeof loaded)[Name]> {
  const reader = loaded[name]
  if (!reader)
    throw new Unreadable('needs a reader that is loaded on demand. Call "await loadReaderFor(bytes)" first.')
  return reader
}
