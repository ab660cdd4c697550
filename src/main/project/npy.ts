// NumPy's .npy format, version 1.0, for a table of named 64-bit float columns. Every platform that Electron
// runs on is little-endian, so the rows are stored as they lie in memory.

const MAGIC = Buffer.from('\x93NUMPY\x01\x00', 'latin1')
const PREAMBLE_BYTES = MAGIC.length + 2
const ALIGNMENT = 64

/** A Python string literal in plain ASCII, whatever a data file's header held. */
function pythonString(text: string): string {
  const escape = (character: string) => `\\U${character.codePointAt(0)!.toString(16).padStart(8, '0')}`
  return `'${text.replace(/[^ -~]|['\\]/gu, escape)}'`
}

function headerOf(columns: string[], rowCount: number): Buffer {
  const fields = columns.map((name) => `(${pythonString(name)}, '<f8')`).join(', ')
  const text = `{'descr': [${fields}], 'fortran_order': False, 'shape': (${rowCount},), }`
  const size = Math.ceil((PREAMBLE_BYTES + text.length + 1) / ALIGNMENT) * ALIGNMENT
  const header = Buffer.alloc(size, ' ')
  MAGIC.copy(header)
  header.writeUInt16LE(size - PREAMBLE_BYTES, MAGIC.length)
  header.write(text, PREAMBLE_BYTES, 'latin1')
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
  if (file.length < PREAMBLE_BYTES) return undefined
  const start = PREAMBLE_BYTES + file.readUInt16LE(MAGIC.length)
  const rowCount = (file.length - start) / (Float64Array.BYTES_PER_ELEMENT * columns.length)
  if (!headerOf(columns, rowCount).equals(file.subarray(0, start))) return undefined
  // A copy, because a Buffer need not start on an 8-byte boundary.
  return new Float64Array(new Uint8Array(file.subarray(start)).buffer)
}
