// HDF5 files, through the HDF Group's own library. netCDF 4 and MATLAB 7.3 files are among them.
import h5 from 'h5wasm'
import { groupBy } from '../../base'
import { isMat73 } from '../signatures'
import { damaged, Unreadable } from '../unreadable'
import { namesInWords } from '../wording'
import type { ScopeWaveform } from './hdf5-conventions'
import { closedCopyOf, STILL_OPEN } from './hdf5-unclosed'
import { Walk } from './hdf5-walk'
import type { ArrayFile } from './tree'
import { alignWaveforms } from './waveforms'

export type Hdf5Reader = (bytes: Uint8Array) => ArrayFile

function tablesOfScope(waveforms: ScopeWaveform[]): ReturnType<typeof alignWaveforms> {
  const { tables, doubts } = alignWaveforms(
    groupBy(waveforms, ({ segment }) => segment).map((own) => [
      own[0].segment ? `Segment ${own[0].segment}` : null,
      own,
    ]),
  )
  const scaled = new Set(waveforms.filter(({ wasScaled }) => wasScaled).map(({ name }) => name))
  for (const { columns, notes } of tables) {
    const names = columns.map(({ name }) => name).filter((name) => scaled.has(name))
    if (names.length > 0)
      notes.push(`The codes of ${namesInWords(names)} are converted as code × YInc + YOrg.`)
  }
  return { tables, doubts }
}

export async function startHdf5Reader(): Promise<Hdf5Reader> {
  const library = await h5.ready
  // Otherwise it prints its errors, and goes on with whatever was in memory.
  library.activate_throwing_error_handler()
  let opened = 0
  return (bytes) => {
    const closed = closedCopyOf(bytes)
    const doubts = closed ? [`The file ${STILL_OPEN} It is read as far as it was written.`] : []
    // The library has a file system of its own, in memory, so a link in the file can reach nothing else.
    const name = `/file${++opened}`

    library.FS.writeFile(name, closed ?? bytes)
    try {
      const file = new h5.File(name, 'r')
      const walk = new Walk(library, bytes, file)
      const tree = walk.visit(file, 0)
      file.close()
      const scope = tablesOfScope(walk.waveforms)
      return { tree, tables: scope.tables, doubts: [...doubts, ...scope.doubts] }
    } catch (error) {
      throw error instanceof Unreadable ? error : damaged(isMat73(bytes) ? 'MATLAB' : 'HDF5')
    } finally {
      // Emptied first, since the library holds on to a file that it failed to read.
      library.FS.truncate(name, 0)
      library.FS.unlink(name)
    }
  }
}
