// Node reserves some 10 GB of addresses for each WebAssembly memory, to catch a stray access for free. Clusters often
// forbid that with "ulimit -v". A flag makes Node check each access instead, which gives the same numbers.
import { readFileSync } from 'node:fs'

const FLAG = '--disable-wasm-trap-handler'
/** Room for Node, the kernels, and the libraries that read HDF5 and draw PNG. */
const ENOUGH_BYTES = 64 * 2 ** 30

function readLimit(): number {
  try {
    return Number(
      /^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'utf8'))?.[1] ?? Infinity,
    )
  } catch {
    // Only Linux has the file, or enforces the limit.
    return Infinity
  }
}

/** The flags that Node needs to run WebAssembly here: usually none. */
export function addressSpaceFlags(): string[] {
  return readLimit() < ENOUGH_BYTES ? [FLAG] : []
}
