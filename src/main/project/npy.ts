// NumPy's .npy format, for a table of named 64-bit float columns. Every platform that Electron runs on is
// little-endian, so the rows are stored as they lie in memory.

const MAGIC = Buffer.from('\x93NUMPY', 'latin1')
const LENGTH_AT = MAGIC.length + 2
const ALIGNMENT = 64

/** A Python string literal in plain ASCII, whatever a data file's header held. */
function pythonString(text: string): string {
  const escape = (character: string) => `\\U${character.codePointAt(0)!.toString(16).padStart(8, '0')}`
  return `'${text.replace(/[^ -~]|['\\]/gu, escape)}'`
}

function headerOf(columns: string[], rowCount: number): Buffer {
  const fields = columns.map((name) => `(${pythonString(name)}, '<f8')`).join(', ')
  const text = `{'descr': [${fields}], 'fortran_order': False, 'shape': (${rowCount},), }`
  // Version 2 differs only in having room for the length of a longer header.
  const version = text.length + ALIGNMENT < 2 ** 16 ? 1 : 2
  const textAt = LENGTH_AT + 2 * version
  const size = Math.ceil((textAt + text.length + 1) / ALIGNMENT) * ALIGNMENT
  const header = Buffer.alloc(size, ' ')
  header.set([...MAGIC, version, 0])
  header.writeUIntLE(size - textAt, LENGTH_AT, 2 * version)
  header.write(text, textAt, 'latin1')
  header.write('\n', size - 1)
  return header
}

export function encodeNpy(columns: string[], blocks: Float64Array[]): Buffer {
  const rowCount = blocks.reduce((count, rows) => count + rows.length, 0) / columns.length
  const bytes = blocks.map((rows) => new Uint8Array(rows.buffer, rows.byteOffset, rows.byteLength))
  return Buffer.concat([headerOf(columns, rowCount), ...bytes])
}

/** The rows of a file that {@link encodeNpy} wrote with these columns, or undefined for anything else. */
export function decodeNpy(columns: string[], file: Buffer): Float64Array | undefined {
  const version = file[MAGIC.length]
  const textAt = LENGTH_AT + 2 * version
  if ((version !== 1 && version !== 2) || file.length < textAt) return undefined
  const start = textAt + file.readUIntLE(LENGTH_AT, 2 * version)
  const rowCount = (file.length - start) / (Float64Array.BYTES_PER_ELEMENT * columns.length)
  if (!Number.isInteger(rowCount) || !headerOf(columns, rowCount).equals(file.subarray(0, start)))
    return undefined
  // A copy, because a Buffer need not start on an 8-byte boundary.
  return new Float64Array(new Uint8Array(file.subarray(start)).buffer)
}
